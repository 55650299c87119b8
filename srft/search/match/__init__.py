"""The search for a match between one source and one load."""
