"""Where bars and steel are spliced, and how."""
