"""What `panelzone fix` hands back besides the model: the revised schedule, and the list of changes with its proof."""
