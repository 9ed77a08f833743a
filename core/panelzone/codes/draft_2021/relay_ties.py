"""What the 2021 report says of relay ties round an encased box, from tests. The Draft has no clause for them."""

GREATEST_BOX_SLENDERNESS = 37.0  # width over thickness, below which they may replace through ties
