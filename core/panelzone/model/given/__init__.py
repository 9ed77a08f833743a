"""What the user gives besides the model."""
