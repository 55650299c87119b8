"""Learning a board from measurements through the different parts that were soldered on it."""
