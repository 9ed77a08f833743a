"""Joint shear."""
