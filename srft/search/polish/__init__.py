"""The best values for a given topology: at the nominal values, at the corners of a tolerance, and on copper."""
