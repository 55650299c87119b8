"""Helpers, data and cached designs that several test files share."""
