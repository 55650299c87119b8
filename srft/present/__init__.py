"""Text, pictures and files. They are made from a `Sheet`, which is what a result hands over to be presented."""
