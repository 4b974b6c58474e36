"""The three figures that move, handled with a mouse, with keys and with a finger.

The `page` fixture fails a test on any outside request.
"""

import numpy as np
import pytest
from playwright.sync_api import expect

import qpp
from qpp import i, j, k, paper
from tests.browser.binder import BinderHub, jupyter_server
from tests.browser.reader import Reader

SPHERE, SLIDER, ZERO = CHAPTERS = ["2b-polynomials", "7-ackermann", "more-2-many-gains"]

desktop = pytest.mark.parametrize("page", ["desktop"], indirect=True)
phone = pytest.mark.parametrize("page", ["phone"], indirect=True)
every_figure = pytest.mark.parametrize("chapter", CHAPTERS)
every_way = pytest.mark.parametrize(
    ("page", "way"),
    [("desktop", "mouse"), ("desktop", "keys"), ("phone", "finger")],
    indirect=["page"],
)

FRAMES = "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
CENTRE = "node => node.scrollIntoView({block: 'center', behavior: 'instant'})"


class Figure:
    """A moving figure on a page that is open."""

    def __init__(self, page):
        self.page, self.node = page, page.locator("moving-figure")
        self.output = page.locator(".cell_output:has(moving-figure)")
        self.picture, self.caption = self.output.locator("img"), self.output.locator("figcaption")
        self.globe = self.node.locator(".moving-globe")

    def show(self):
        self.page.evaluate("MathJax.startup.promise")
        self.output.evaluate(CENTRE)
        expect(self.node).to_have_attribute("drawn", "")
        self.node.locator(".moving-plot").first.evaluate(CENTRE)
        self.settle()
        return self

    def settle(self):
        self.page.evaluate(FRAMES)
        expect(self.node).to_have_attribute("aria-busy", "false")

    def text(self, name):
        self.settle()
        return [" ".join(t.split()) for t in self.node.locator(f".moving-{name}").all_inner_texts()]

    def traces(self, panel):
        """The last trace of each name, which is the one on top."""
        self.settle()
        traces = self.node.locator(f".moving-{panel}").evaluate("plot => plot.data")
        return {trace.get("name"): trace for trace in traces}

    def points(self, panel, name):
        trace = self.traces(panel)[name]
        return np.array(trace["x"]) + 1j * np.array(trace["y"])

    def slider(self, name):
        return self.node.get_by_role("slider", name=name)

    def pixel(self, point):
        """Where a point of the globe's picture is on the screen, going by the rim as drawn."""
        self.settle()
        rim = self.globe.evaluate("""globe => {
            const { uid } = globe.firstChild._fullData.find(trace => trace.name === 'rim');
            return globe.querySelector(`.trace${uid} path`).getBoundingClientRect().toJSON();
        }""")
        radius = rim["width"] / 2
        return rim["x"] + radius * (1 + point.real), rim["y"] + radius * (1 - point.imag)

    def drag(self, way, start, end):
        path = np.linspace(start, end, 7).tolist()
        if way == "mouse":
            self.page.mouse.move(*start)
            self.page.mouse.down()
            self.page.mouse.move(*end, steps=6)
            self.page.mouse.up()
        else:
            screen = self.page.context.new_cdp_session(self.page)
            screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
            moves = [("touchMove", [point]) for point in path[1:] if start != end]
            for kind, fingers in [("touchStart", path[:1]), *moves, ("touchEnd", [])]:
                points = [{"x": x, "y": y} for x, y in fingers]
                screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        self.settle()

    def press(self, control, *keys):
        for key in keys:
            control.press(key)
        self.settle()


def open_figure(page, site, chapter):
    page.goto(f"{site}book/{chapter}.html")
    return Figure(page).show()


def seen(direction, longitude, latitude):
    """Where a unit imaginary quaternion appears, to a reader above this place."""
    rotation = np.exp(np.radians(latitude) / 2 * j) * np.exp(-np.radians(longitude) / 2 * k)
    _, right, up = (rotation * direction / rotation).vec
    return complex(right, up)


def view_of_the_sphere(figure):
    turn, tilt = (int(text.replace("−", "-").rstrip("°")) for text in figure.text("position"))
    return -turn, tilt


@pytest.mark.parametrize("words", ["turn a sphere of zeros", "slide a target", "drag a zero"])
def test_the_first_pages_link_lands_with_its_figure_in_view(page, site, words):
    page.goto(f"{site}book/index.html")
    page.get_by_role("link", name=words).click()
    expect(page.locator("moving-figure")).to_have_attribute("drawn", "")
    expect(page.locator("moving-figure")).to_be_in_viewport()


@every_way
def test_the_sphere_turns_with_its_zero_and_its_colours(page, site, way):
    figure = open_figure(page, site, SPHERE)
    assert view_of_the_sphere(figure) == (45, 20) and figure.text("zeros") == ["2j (isolated)"]
    if way == "keys":
        figure.press(figure.globe, "ArrowLeft", "ArrowLeft", "ArrowDown")
        figure.press(figure.slider("turn"), *["ArrowLeft"] * 3)
    else:
        figure.drag(way, figure.pixel(0.4), figure.pixel(0.4 - np.pi / 4 - 1j * np.pi / 12))

    assert view_of_the_sphere(figure) == pytest.approx((90, 35), abs=1)
    assert figure.points("sphere", "near") == pytest.approx([seen(j, 90, 35)], abs=0.03)
    # Here |p(q)| = |(i + 2j)(2j - q)|, which is 2√5 times the chord from the zero.
    surface = figure.traces("sphere")["surface"]
    x, y = np.meshgrid(surface["x"], surface["y"])
    depth, tilt = np.sqrt(np.maximum(0, 1 - x**2 - y**2)), np.radians(35)
    chord = np.sqrt(abs(2 - 2 * (depth * np.cos(tilt) - y * np.sin(tilt))))
    assert abs(surface["z"] - 2 * np.sqrt(5) * chord)[depth > 0].max() < 0.15


@desktop
def test_each_polynomial_has_its_own_zeros(page, site):
    figure = open_figure(page, site, SPHERE)
    choices = figure.node.get_by_role("radio")
    figure.press(figure.slider("turn"), "End")
    assert [len(figure.points("sphere", side)) for side in ("near", "far")] == [0, 1]

    choices.nth(1).check()
    assert figure.text("zeros") == ["1.6i + 1.2j (isolated)"]
    place = seen(0.8 * i + 0.6 * j, *view_of_the_sphere(figure))
    assert figure.points("sphere", "near") == pytest.approx([place], abs=0.02)

    page.keyboard.press("ArrowDown")
    assert figure.text("zeros") == ["the whole sphere (spherical)"]
    assert not np.any(figure.traces("sphere")["surface"]["z"])

    page.keyboard.press("ArrowDown")
    assert figure.text("zeros") == ["none in this class"]
    assert np.min(figure.traces("sphere")["surface"]["z"]) > 1
    assert [len(figure.points("sphere", side)) for side in ("near", "far")] == [0, 0]


@every_way
def test_the_formula_drifts_off_while_matching_stays(page, site, way):
    figure = open_figure(page, site, SLIDER)
    slider = figure.slider("s")
    assert figure.points("plane", "formula") == pytest.approx([-1, -2])
    assert figure.text("polynomial") == ["ad(λ) = 2 + 3λ + λ2"]
    assert figure.text("miss") == ["", "off by 0", "off by 0"]

    for start, s in [(0, 0.5), (0.5, 1)]:
        if way == "keys":
            figure.press(slider, *["PageUp"] * 5)
        else:
            box = slider.bounding_box()
            ends = [box["x"] + 8 + part * (box["width"] - 16) for part in (start, s)]
            figure.drag(way, *[(x, box["y"] + box["height"] / 2) for x in ends])
        assert figure.text("position") == [f"{s:.2f}"]
        target = qpp.Polynomial.from_zeros([-1 + s * j, -2 + s * k])
        K = qpp.inv(qpp.ctrb(paper.A, paper.B))[-1] @ target(paper.A)
        landed = np.sort_complex(qpp.eigvals(paper.A - paper.B @ K))[::-1]
        assert figure.points("plane", "formula") == pytest.approx(landed, abs=1e-3)
        for name in ("aimed", "matched"):
            assert figure.points("plane", name) == pytest.approx([-1 + s * 1j, -2 + s * 1j])

    assert figure.text("classes")[1:] == [
        "[−1 + i], [−2 + i]",
        "[−0.482 + 0.855i], [−3.685 + 2.362i]",  # Example 3(c)
    ]
    assert figure.text("miss")[1:] == ["off by 0", f"off by {abs(landed[1] + 2 - 1j):.3f}"]


def assert_the_loop_is_that_of(figure, zero):
    K = qpp.place_companion(paper.A, paper.B, [zero, -2 + k])
    assert float(*figure.text("norm")) == pytest.approx(qpp.norm(K), abs=6e-4)
    entries = figure.text("gain")[0].replace("−", "-").strip("[]").split(", ")
    assert abs(qpp.Matrix([entries]).components - K.components).max() < 0.006
    curves = [figure.traces("response")[name] for name in ("real", *map("<b>{}</b>".format, "ijk"))]
    states = qpp.Matrix(qpp.simulate(paper.A - paper.B @ K, [1, 0], curves[0]["x"])).components
    assert abs(states[:, 0].T - [curve["y"] for curve in curves]).max() < 0.007
    assert figure.points("plane", "spectrum").tolist() == [-2 + 1j, -1 + 1j]
    assert figure.text("spectrum") == ["[−2 + i], [−1 + i]"]


@every_way
def test_the_gain_and_the_response_follow_the_zero(page, site, way):
    figure = open_figure(page, site, ZERO)
    assert figure.text("zero") == ["−1 + j"]
    assert_the_loop_is_that_of(figure, -1 + j)

    direction, scrolled = 0.5 * i + 0.5 * j + np.sqrt(0.5) * k, page.evaluate("scrollY")
    goal = seen(direction, 55, 20)
    if way == "keys":
        figure.press(figure.globe, *["ArrowUp"] * 3, "ArrowLeft")
        assert page.evaluate("scrollY") == scrolled
        figure.press(figure.slider("longitude"), "ArrowLeft", "ArrowLeft")
    else:
        figure.drag(way, figure.pixel(*figure.points("sphere", "near")), figure.pixel(goal))
        assert page.evaluate("scrollY") == scrolled
    assert figure.text("zero") == ["−1 + 0.5i + 0.5j + 0.707k"]
    assert figure.text("position") == ["45°", "45°"]
    assert figure.points("sphere", "near") == pytest.approx([goal])
    assert_the_loop_is_that_of(figure, -1 + direction)


@phone
def test_a_tap_places_the_zero_and_the_sphere_keeps_it_in_sight(page, site):
    figure = open_figure(page, site, ZERO)
    figure.drag("finger", *[figure.pixel(seen(i, 55, 20))] * 2)
    assert_the_loop_is_that_of(figure, -1 + i)
    for control, keys, zero in [
        (figure.slider("longitude"), ["End"], -1 - i),
        (figure.globe, ["ArrowRight"] * 6, -1 - j),
        (figure.slider("latitude"), ["Home"], -1 - k),
        (figure.globe, ["ArrowDown"], -1 - k),
    ]:
        figure.press(control, *keys)
        assert_the_loop_is_that_of(figure, zero)
        assert abs(*figure.points("sphere", "near")) < 0.81


@phone
@every_figure
def test_a_finger_scrolls_the_page_past_a_figure(page, site, chapter):
    figure = open_figure(page, site, chapter)
    before, scrolled = figure.node.inner_text(), page.evaluate("scrollY")
    figure.drag("finger", (170, 420), (170, 220))
    page.wait_for_function("before => scrollY > before + 100", arg=scrolled)
    assert figure.node.inner_text() == before
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@desktop
@every_figure
def test_from_a_file_a_figure_follows_the_theme_the_width_and_the_printer(page, built, chapter):
    figure = open_figure(page, f"{built.as_uri()}/", chapter)
    expect(figure.picture).to_be_hidden()
    expect(figure.caption).to_be_visible()
    expect(figure.node.locator("canvas")).to_have_count(0)  # so it needs no WebGL

    label = figure.node.locator(":is(.xtitle, .cbtitle text)").first
    for theme in ("dark", "light"):
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        ink = page.locator("article").first.evaluate("node => getComputedStyle(node).color")
        expect(label).to_have_css("fill", ink)

    page.set_viewport_size({"width": 320, "height": 700})
    page.wait_for_function("""() => [...document.querySelectorAll('.moving-plot')].every(plot =>
        plot.querySelector('svg').clientWidth === plot.clientWidth)""")
    assert figure.node.evaluate("node => node.scrollWidth <= node.clientWidth")

    page.emulate_media(media="print")
    expect(figure.node).to_be_hidden()
    expect(figure.picture).to_be_visible()


@desktop
def test_the_picture_stays_if_the_library_does_not_arrive(page, site):
    page.route("**/plotly.min.js", lambda route: route.abort())
    figure = Figure(page)
    with page.expect_event("requestfailed", lambda request: "plotly" in request.url):
        page.goto(f"{site}book/{SLIDER}.html")
        figure.output.evaluate(CENTRE)
    page.evaluate(FRAMES)
    expect(figure.picture).to_be_visible()
    expect(figure.node).to_be_hidden()


def test_the_pictures_stay_without_javascript(browser, built):
    with browser.new_context(java_script_enabled=False) as context:
        figure = Figure(context.new_page())
        for chapter in CHAPTERS:
            figure.page.goto(f"{built.as_uri()}/book/{chapter}.html")
            expect(figure.picture).to_be_visible()
            expect(figure.caption).to_have_count(1)
            expect(figure.node).to_be_hidden()


@desktop
def test_the_library_is_fetched_only_near_a_figure(page, site, built):
    pages = {path.stem: path.read_text(encoding="utf-8") for path in built.glob("book/*.html")}
    assert sorted(name for name in pages if "_static/moving/" in pages[name]) == CHAPTERS
    page.goto(f"{site}book/{SLIDER}.html")
    page.evaluate(FRAMES)
    expect(page.locator("script[src*=plotly]")).to_have_count(0)
    Figure(page).show()
    expect(page.locator("script[src*=plotly]")).to_have_count(1)


@pytest.fixture(scope="module")
def kernels(tmp_path_factory):
    with jupyter_server(tmp_path_factory.mktemp("kernels")) as server:
        yield server


@pytest.fixture
def edit(page, site, servers, kernels):
    """Changes the code of a chapter's moving figure on the live page, and runs it."""

    def edit(chapter, changes, outcome="done"):
        reader = Reader(page, site)
        reader.start(chapter)
        figure = Figure(page).show()
        cell = reader.cells.filter(has=figure.node)
        code = reader.code(cell)
        for old, new in changes.items():
            assert old in code
            code = code.replace(old, new)
        assert reader.run(cell, code) == outcome, cell.inner_text()
        figure.show()
        expect(figure.picture).to_be_hidden()
        expect(figure.caption).to_be_visible()
        return figure

    with BinderHub(*kernels) as hub:
        servers += [hub.address, hub.ready["url"]]
        hub.stand_in_for_binder(page)
        yield edit
        page.goto("about:blank")


@desktop
def test_an_edited_sphere_has_the_new_class_and_names(edit):
    name = "<b>mine</b> &amp;"
    figure = edit(SPHERE, {"q = 2 * j": "q = j", "(λ − 2j)(λ − i)": name})
    assert figure.text("class") == ["real part 0, radius 1"]
    figure.node.get_by_role("radio", name=name).check()
    assert figure.text("zeros") == ["i (isolated)"]


@desktop
def test_an_edited_slider_moves_even_if_its_cell_goes_on_to_fail(edit):
    figure = edit(SLIDER, {"-2 + s * k": "-5 + 2 * s * k", "assert ": "assert not "}, "failed")
    figure.press(figure.slider("s"), "End")
    assert figure.points("plane", "matched") == pytest.approx([-1 + 1j, -5 + 2j])


@desktop
def test_an_edited_zero_moves_over_its_new_sphere(edit):
    figure = edit(ZERO, {"-1 + j": "-3 + 2 * k"})
    assert figure.text("zero") == ["−3 + 2k"]
    figure.press(figure.globe, *["ArrowDown"] * 6)
    assert figure.text("zero") == ["−3 + 2i"]
    K = qpp.place_companion(paper.A, paper.B, [-3 + 2 * i, -2 + k])
    assert float(*figure.text("norm")) == pytest.approx(qpp.norm(K), rel=1e-3)
    assert figure.text("spectrum") == ["[−3 + 2i], [−2 + i]"]
