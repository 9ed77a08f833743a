"""The columns' moments at a joint against the beams'."""
