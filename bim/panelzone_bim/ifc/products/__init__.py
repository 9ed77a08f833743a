"""Who each product is, and what the file says of its material."""
