"""Headless Chromium on the built book, which is served from this machine."""

import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect, sync_playwright

from book._site.live.extension import repository
from book._site.live.serve import build_from_stored_outputs
from book._site.pdf.chromium import NO_CHROMIUM, SEALED, find_chromium
from tests.browser.binder import PUBLISHING
from tests.helpers import ROOT

WIDTHS = {"desktop": 1366, "phone": 375}
PATIENCE = 120_000  # milliseconds; only a failing check ever waits this long
PREFIX = "/project/"  # GitHub Pages serves a site below its repository's name

expect.set_options(timeout=PATIENCE)


class PagesHandler(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        return super().translate_path(path.removeprefix(PREFIX)) if path.startswith(PREFIX) else ""

    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def built():
    folder = ROOT / "_build" / "html"
    if not (folder / "index.html").exists():
        pytest.exit("Build the book first: python3 run.py browser", returncode=1)
    return folder


@pytest.fixture(scope="session")
def published(built, tmp_path_factory):
    """The site as it is published: the built one, or else its twin with a made-up repository."""
    if repository(os.environ):
        return built
    return build_from_stored_outputs(tmp_path_factory.mktemp("published"), "-W", **PUBLISHING)


@pytest.fixture(scope="session")
def site(published):
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(PagesHandler, directory=published)
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{PREFIX}"
        server.shutdown()


@pytest.fixture(scope="session")
def browser():
    program = find_chromium()
    if program is None:
        pytest.exit(NO_CHROMIUM, returncode=1)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=SEALED)


@pytest.fixture
def servers():
    """The addresses, other than the site's, that a test lets its page contact."""
    return []


@pytest.fixture(params=WIDTHS)
def page(request, browser, site, servers):
    """A page that fails its test on an outside request, a missing file or a script error."""
    page, faults = browser.new_page(viewport={"width": WIDTHS[request.param], "height": 800}), []
    page.set_default_timeout(PATIENCE)

    def refuse(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    def note_if_missing(reply):
        # The page itself handles the refusals of a kernel's server.
        if reply.status >= 400 and "/api/" not in reply.url:
            faults.append(f"missing: {reply.url}")

    page.route(lambda url: not url.startswith((site, "file:", *servers)), refuse)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("response", note_if_missing)
    yield page
    page.close()
    assert faults == []
