"""Where a composite frame's steel ends, and what ties and braces it."""
