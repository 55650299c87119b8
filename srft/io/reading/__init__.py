"""The readers behind `read_network`."""
