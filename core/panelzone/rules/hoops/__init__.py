"""How much hoop steel a column or a joint has, and how far apart its hoops are."""
