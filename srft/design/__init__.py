"""Problems, searches and their results: the objects that users hold."""
