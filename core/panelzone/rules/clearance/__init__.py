"""Cover, the space between bars and steel, and clashes."""
