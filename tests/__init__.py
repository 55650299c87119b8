"""The tests mirror the package: those of srft/a/b/_c.py are in tests/a/b/test_c.py."""
