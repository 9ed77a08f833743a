"""What members and joints are made of."""
