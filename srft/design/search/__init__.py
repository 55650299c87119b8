"""The optimizer, the models that it runs on, and the search over ladders."""
