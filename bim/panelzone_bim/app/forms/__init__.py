"""The forms that fill a model's gaps."""
