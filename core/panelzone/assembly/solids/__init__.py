"""What each solid is and is made of, and which concrete goes with which steel."""
