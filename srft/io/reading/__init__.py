"""The readers behind `read_network`.

`_formats` tells a file's format and calls its reader, which lists the file's frequency sweeps as blocks (`_blocks`).
Reading a block fills a `Sweep` (`_sweep`), which checks the numbers and makes the network.

A table of text takes more steps. `_find_grid` cuts it into headings and rows, `_headings` tells what each column
holds, `_columns` pairs the columns into complex numbers, and `_tables` makes the network of them.
"""
