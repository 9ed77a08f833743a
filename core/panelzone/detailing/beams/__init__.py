"""The cage of a beam: its section, its main bars and its stirrups."""
