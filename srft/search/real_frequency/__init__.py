"""SRFT itself: descents over h, and the ladders that synthesis makes of the best, from which every search starts."""
