"""The ids, figures and links in filled templates. It parses them, as a study's may hold any."""

from collections.abc import Collection
from html.parser import HTMLParser
from itertools import accumulate
from typing import NamedTuple


class NumberedFigure(NamedTuple):
    """A figure's id, which may be empty, and the number printed under it, such as "3.2"."""

    id: str
    label: str


class _Link(NamedTuple):
    """A link that can be dropped whole: an item of the contents, or the button back to them."""

    target: str
    start: int
    end: int


class Outline(HTMLParser):
    """What a page holds. It may be read in several stretches, by `read`."""

    def __init__(self, html: str = "") -> None:
        super().__init__()
        self.ids: set[str] = set()
        self.targets: set[str] = set()  # the ids that are linked to
        self.figures: list[NumberedFigure] = []
        self._prefix, self._count = "", 0
        self._tags: list[tuple[str, dict[str, str | None], int]] = []
        self.read(html)

    def read(self, html: str) -> None:
        self.reset()
        self._html, self._tags = html, []
        self._line_starts = [0, *accumulate(len(line) + 1 for line in html.split("\n"))]
        self.feed(html)

    def without_dead_links(self, ids: Collection[str]) -> str:
        """The HTML that was read last, less the contents' links to what no element is named."""
        html = self._html
        for link in reversed(self.droppable_links()):
            if link.target not in ids:
                html = html[: link.start] + html[link.end :]
        return html

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = dict(attrs)
        self._note(tag, values)
        self.ids.add(own := values.get("id") or "")
        if tag == "a" and (target := values.get("href") or "").startswith("#"):
            self.targets.add(target[1:])
        if prefix := values.get("data-numbering"):
            self._prefix, self._count = prefix, 0
        if tag == "figure":
            self._count += 1
            self.figures.append(NumberedFigure(own, f"{self._prefix}{self._count}"))

    def handle_endtag(self, tag: str) -> None:
        self._note(f"/{tag}", {})

    def _note(self, tag: str, values: dict[str, str | None]) -> None:
        line, column = self.getpos()
        self._tags.append((tag, values, self._line_starts[line - 1] + column))

    def droppable_links(self) -> list[_Link]:
        links, names = [], [tag for tag, _, _ in self._tags]
        for k, (tag, values, _) in enumerate(self._tags):
            if tag != "a" or not (target := values.get("href") or "").startswith("#"):
                continue
            if names[k - 1 : k + 3] == ["li", "a", "/a", "/li"]:
                first, last = k - 1, k + 2
            elif values.get("class") == "to-contents" and names[k + 1 : k + 2] == ["/a"]:
                first, last = k, k + 1
            else:
                continue
            end = self._html.index(">", self._tags[last][2]) + 1
            links.append(_Link(target[1:], self._tags[first][2], end))
        return links
