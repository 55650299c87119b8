"""The part of a vendor's library that a design file carries, so that the design can be changed on any machine.

One part of each value is kept. The tables are packed: as JSON numbers, a library would take megabytes.
"""

import base64
from collections.abc import Sequence

import numpy as np
from numpy.typing import DTypeLike, NDArray

from srft._errors import InputError
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit.elements._element import Record, element_from, record_of
from srft.circuit.elements._vendor import VendorPart
from srft.circuit.parts._series import one_for_each_value
from srft.io._library import MOST_PARTS, Library
from srft.io._records import complex_record, part_data_from, part_data_record

_FREQUENCY_TYPE, _IMMITTANCE_TYPE = "<f8", "<c8"  # seven digits are more than a vendor measures


def library_record(library: Library, ladders: Sequence[Ladder]) -> Record:
    """Pack one part of each value, preferring the series that the ladders use. Parts share their frequency sweeps."""
    in_use = [part for ladder in ladders for part in parts_of(ladder) if isinstance(part, VendorPart)]
    sweeps: dict[str, int] = {}
    parts = []
    for part in one_for_each_value(library.parts, in_use):
        data = part_data_record(part.data)
        data["frequency"] = sweeps.setdefault(_packed(part.data.frequency, _FREQUENCY_TYPE), len(sweeps))
        data["immittance"] = _packed(part.data.immittance, _IMMITTANCE_TYPE)
        parts.append(record_of(part) | {"data": data})
    return {"sweeps": list(sweeps), "parts": parts}


def library_from(record: Record) -> Library:
    """Unpack what `library_record` made."""
    if not 0 < len(record["parts"]) <= MOST_PARTS:
        raise InputError(f"A library has 1 to {MOST_PARTS} parts.")
    parts = []
    for packed_part in record["parts"]:
        fields = dict(packed_part)
        data = dict(fields.pop("data"))
        data["frequency"] = _unpacked(record["sweeps"][data["frequency"]], _FREQUENCY_TYPE).tolist()
        data["immittance"] = complex_record(_unpacked(data["immittance"], _IMMITTANCE_TYPE))
        name = fields["part"]
        part = element_from(fields, {name: part_data_from(str(name), data)})
        if not isinstance(part, VendorPart):
            raise InputError("A library holds only vendors' parts.")
        parts.append(part)
    return Library(tuple(parts))


def _packed(values: NDArray[np.inexact], dtype: DTypeLike) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()


def _unpacked(text: str, dtype: DTypeLike) -> NDArray[np.complex128]:
    return np.frombuffer(base64.b64decode(text), dtype)
