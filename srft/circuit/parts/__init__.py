"""Real inductors and capacitors: their losses, the values that are sold, and how vendors' files are understood."""
