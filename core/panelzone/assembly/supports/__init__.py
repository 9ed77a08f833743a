"""What carries what: the support of each end of each beam and column."""
