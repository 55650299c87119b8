"""Lets `python -m srft` run the command line."""

from srft.cli._main import main

if __name__ == "__main__":
    main()
