"""Join the built pages into one document, after a title page and the contents."""

from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import Template
from urllib.parse import urlsplit

from bs4 import BeautifulSoup, Tag

HERE = Path(__file__).parent
FIRST_PAGE = "index"
REPORT = "checks-1-report"
ONLY_FOR_A_SCREEN = ".headerlink, .live-bar, moving-figure, summary, a:has(.viewcode-link)"


@dataclass(frozen=True)
class Heading:
    """A line of the contents, and a bookmark."""

    level: int  # 0 for a part, 1 for a chapter, and 2 for a section
    text: str
    anchor: str


def join(folder: Path) -> tuple[str, list[Heading]]:
    """The document, whose relative addresses are those of a page in this folder."""
    first = read(folder, FIRST_PAGE)
    articles = {}
    headings = []
    for name, part in reading_order(first).items():
        articles[name] = article = for_paper(read(folder, name), name)
        if part:
            headings.append(Heading(0, part, anchor(name)))
        headings += headings_of(article, name)
    scripts = [tag for tag in first.select("head script") if "mathjax" in str(tag).lower()]
    document = Template((HERE / "document.html").read_text(encoding="utf-8")).substitute(
        head="\n".join(map(str, [*first.select("link[rel=stylesheet]"), *scripts])),
        style=(HERE / "document.css").read_text(encoding="utf-8"),
        record=articles[REPORT].select(".record dl")[0],
        contents="\n".join(map(line_of_contents, headings)),
        articles="\n".join(map(str, articles.values())),
    )
    return document, headings


def read(folder: Path, name: str) -> BeautifulSoup:
    return BeautifulSoup((folder / f"{name}.html").read_text(encoding="utf-8"), "html.parser")


def reading_order(first: BeautifulSoup) -> dict[str, str]:
    """The pages in the site's menu, each with the title of the part that it opens, if it does."""
    pages = {FIRST_PAGE: ""}
    part = ""
    for entry in first.select(".bd-docs-nav .caption, .bd-docs-nav .caption + ul a"):
        if entry.name == "a":
            pages[Path(str(entry["href"])).stem] = part
            part = ""
        else:
            part = entry.get_text()
    return pages


def anchor(page: str, fragment: str = "") -> str:
    """Chapters share fragments such as `exercises`, so each gets its page's name."""
    return f"{page}--{fragment}"


def for_paper(page: BeautifulSoup, name: str) -> Tag:
    (article,) = page.select("article.bd-article")
    for element in article.select(ONLY_FOR_A_SCREEN):
        element.extract()
    for folded in article.select("details"):
        folded.unwrap()
    for element in article.select("[id]"):
        element["id"] = anchor(name, str(element["id"]))
    article["id"] = anchor(name)
    for section in article.select("section"):
        move_anchors_to_heading(section)
    for link in article.select("a[href]"):
        address = urlsplit(str(link["href"]))
        if address.path.startswith("../"):  # a file of the site that is no page of the book
            link.unwrap()
        elif not address.scheme:
            link["href"] = "#" + anchor(Path(address.path).stem or name, address.fragment)
    return article


def move_anchors_to_heading(section: Tag) -> None:
    """A section may begin at the foot of the page before the one that has its heading."""
    heading = section.select("h1, h2, h3, h4")[0]
    heading["id"] = section.attrs.pop("id")
    for further in section.select(":scope > span[id]"):
        heading.insert(0, further)


def headings_of(article: Tag, name: str) -> list[Heading]:
    headings = [Heading(1, article.select("h1")[0].get_text(), anchor(name))]
    for heading in article.select("h2"):
        headings.append(Heading(2, heading.get_text(), str(heading["id"])))
    return headings


def line_of_contents(heading: Heading) -> str:
    link = f'<a class="level-{heading.level}" href="#{heading.anchor}">'
    return f"{link}<span>{escape(heading.text)}</span></a>"
