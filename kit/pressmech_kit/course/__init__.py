"""Individual assignments, from a class list to a sheet of marks."""
