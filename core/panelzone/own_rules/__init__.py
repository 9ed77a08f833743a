"""An office's own rules: how they are declared, found and run."""
