"""The panel and the bearing of a joint between an RC column and a steel beam."""
