"""Puts one pinned Thebe into a site that has live cells. npm fetches it, once."""

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

VERSION = "0.9.3"
SHA512 = "Rb/7kVhtlffXra3kIe7OuIGE7awsm2/fGWxw21DiNfnWLnUQiDl9AWqYdshPwZPG/5DzLpsJRPix2xtCPtJmQQ=="
# The script, the chunks that it loads and their licences, without source maps or styles.
SERVED = re.compile(r"package/lib/((?:\d+\.)?index\.js(?:\.LICENSE\.txt)?)")
# The last two overrule a user's .npmrc, whose registry and proxy still apply.
NPM_OPTIONS = ["--ignore-scripts", "--no-update-notifier", "--no-dry-run", "--pack-destination=."]


def is_genuine(archive: Path) -> bool:
    if not archive.exists():
        return False
    return hashlib.sha512(archive.read_bytes()).digest() == base64.b64decode(SHA512)


def fetch(folder: Path) -> Path:
    archive = folder / f"thebe-{VERSION}.tgz"
    if is_genuine(archive):
        return archive
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    npm = shutil.which("npm", path=path)
    if npm is None:
        raise ExtensionError('Live cells need npm to fetch Thebe. Run: pip install ".[live]"')
    folder.mkdir(parents=True, exist_ok=True)
    # Another build may be reading the archive, so it appears only once it is whole.
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        done = subprocess.run(
            [npm, "pack", f"thebe@{VERSION}", *NPM_OPTIONS],
            cwd=scratch,
            env=os.environ | {"PATH": path},
            capture_output=True,
            encoding="utf-8",
        )
        if done.returncode:
            fault = "npm could not fetch Thebe, which needs the network"
            raise ExtensionError(f"{fault}:\n{done.stderr}")
        fetched = Path(scratch, archive.name)
        if not is_genuine(fetched):
            raise ExtensionError(f"What npm fetched does not have the checksum of Thebe {VERSION}")
        fetched.replace(archive)
    return archive


def install(app: Sphinx) -> None:
    if app.builder.format != "html":
        return
    target = Path(app.outdir) / "_static" / "thebe"
    shutil.rmtree(target, ignore_errors=True)
    if not app.config.live_kernel:
        return
    with tarfile.open(fetch(Path(app.srcdir) / "_build")) as archive:
        target.mkdir(parents=True)
        for member in archive:
            name = SERVED.fullmatch(member.name)
            file = archive.extractfile(member)
            if name and file:
                (target / name[1]).write_bytes(file.read())
