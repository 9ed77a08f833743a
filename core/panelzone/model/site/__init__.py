"""Members and joints as they are known on site."""
