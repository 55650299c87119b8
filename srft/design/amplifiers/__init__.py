"""Amplifiers: what is asked of one, the search for its networks, and the result."""
