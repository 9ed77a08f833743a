"""The files in a BCF archive, in either version."""
