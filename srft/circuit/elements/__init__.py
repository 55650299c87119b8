"""The kinds of element that a ladder may hold, one to a file.

Each file gives its element's chain matrix, JSON record, SPICE text and symbol, and says how the search treats it.
`_element.py` and `_arm.py` declare what such a file has to supply.
"""
