"""The search over the values that are in stock.

`_selection.py` leads it, `_local_search.py` says which combinations of parts to look among, and `_branch_and_bound.py`
finds the best of those. `_choice.py` picks the results that are shown.
"""
