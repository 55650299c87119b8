"""The public calls, each in a module of its name, and in `results/` the objects that they return."""
