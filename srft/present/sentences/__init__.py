"""Sentences that the notes of several kinds of result share."""
