"""The compiled optimizer, and the models that give it values and their derivatives, which are called slopes.

The optimizer is `_minimax.py`, with `_projection.py`. Each `_*_model.py` evaluates one kind of problem for it. The
models of circuits are built up in this order:

    _layout.py       what each variable stands for
    _parts.py        the immittance of a part; `_tolerances.py` moves the part to a corner
    _board.py        the pads, vias, links and tracks
    _links.py        the chain matrix of an element, on the board
    _composites.py   elements that are made of several links
    _sweeps.py       loss, reflection, noise and stability of a chain of links
"""
