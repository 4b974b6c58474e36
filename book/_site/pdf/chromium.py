"""The browser that prints the book, and that checks its pages."""

import os
import shutil

NAMES = ["chromium", "google-chrome", "chromium-browser"]
NO_CHROMIUM = "Install Chromium or Chrome, or set CHROMIUM to its path."
# Whatever a page asks for, the browser can reach this machine alone.
SEALED = [
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def find_chromium() -> str | None:
    for name in [os.environ.get("CHROMIUM"), *NAMES]:
        if name and (program := shutil.which(name)):
            return program
    return None
