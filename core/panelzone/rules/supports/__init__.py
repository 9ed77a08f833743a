"""Whether each member is carried, and by what."""
