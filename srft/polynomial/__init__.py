"""Factorization and stability tests; nothing of RF."""
