"""What a designer asks for, as frozen values."""
