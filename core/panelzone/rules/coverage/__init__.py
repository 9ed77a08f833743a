"""How much of the code the rules cover."""
