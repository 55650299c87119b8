"""The options that say what a network may be made of: how they are declared, read and checked, and what follows."""
