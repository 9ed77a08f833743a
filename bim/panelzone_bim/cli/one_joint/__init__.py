"""One joint beside the comparison models: what `panelzone joint` builds, finds and shows."""
