"""Figures and schematics. Imported on first use, since matplotlib is slow to load."""
