"""The cage of a column: its plan, its main bars and its hoops."""
