"""What an engineer should be told of the parts that a change, the tuner or a retuning has put in.

A piece is whatever can be changed alone: a part, a line or an empty place.
"""

from srft.circuit._ladder import Ladder
from srft.circuit.elements._vendor import VendorPart
from srft.circuit.parts._series import is_stand_in, series_prefix
from srft.request._changes import Piece, pieces_of
from srft.request._request import Request


def change_remarks(old: Ladder, new: Ladder, request: Request) -> list[str]:
    """Remark on each vendor's part that has left its series, and on models that stand in for parts."""
    old_pieces = dict(_named_pieces(old))
    new_pieces = dict(_named_pieces(new))
    library = request.library.parts if request.library else ()
    remarks = []
    for name, after in new_pieces.items():
        before = old_pieces.get(name)
        if not (isinstance(before, VendorPart) and isinstance(after, VendorPart) and before.kind == after.kind):
            continue
        if not after.name.startswith(series_prefix(before, library)):
            remarks.append(f"{name} is now {after.name}, which is of another series than {before.name}.")

    stand_ins = [name for name, piece in new_pieces.items() if is_stand_in(piece)]
    if stand_ins:
        remarks.append(
            f"The design does not carry its library, so a scaled model of another value stands in for "
            f"{', '.join(stand_ins)}. Give the library with parts (--parts) to have the vendor's own."
        )
    return remarks


def package_remarks(ladder: Ladder) -> list[str]:
    """Remark on the parts whose models a newly given package does not replace."""
    names = [name for name, piece in _named_pieces(ladder) if isinstance(piece, VendorPart)]
    if not names:
        return []
    return [f"The option package has no effect on the models of {', '.join(names)}, which are a vendor's."]


def _named_pieces(ladder: Ladder) -> list[tuple[str, Piece]]:
    pieces = []
    for name, element in zip(ladder.names, ladder, strict=True):
        pieces += pieces_of(name, element)
    return pieces
