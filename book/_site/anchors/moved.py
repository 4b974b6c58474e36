"""The pages of qpp's source are named after its modules, so one that moves leaves a pointer."""

from pathlib import Path

from sphinx.application import Sphinx

MOVED = {
    "_show": "_typeset",
    "control/_lqr": "regulator/_lqr",
    "control/_place": "placement/_place",
    "control/_simulate": "response/_simulate",
}
POINTER = """<!DOCTYPE html>
<title>Moved</title>
<script>location.replace("{address}" + location.hash)</script>
<p>This source is now at <a href="{address}">another address</a>.</p>
"""


def leave_pointers(app: Sphinx, failure: Exception | None) -> None:
    sources = Path(app.outdir, "_modules", "qpp")
    for old, new in MOVED.items():
        if (sources / f"{new}.html").exists():
            address = "../" * old.count("/") + f"{new}.html"
            (sources / f"{old}.html").write_text(POINTER.format(address=address))
