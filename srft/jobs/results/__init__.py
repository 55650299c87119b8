"""The results that users hold. They compute nothing themselves: `analysis` does that, and `present` shows it."""
