"""Transmission zeros and the Belevitch form of a lossless two-port."""
