"""Pack the share of a vendor's library that a design file carries, so that the design can be changed on any machine.

One part of each value is kept. Its tables are binary, in base 64: as JSON numbers, a library would take megabytes.
They are its frequencies and its immittance, which is an inductor's impedance or a capacitor's admittance.
"""

import base64
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from srft._errors import InputError
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit.elements._element import Record, element_from, record_of
from srft.circuit.elements._vendor import VendorPart
from srft.circuit.parts._series import one_for_each_value
from srft.io._library import MOST_PARTS, Library
from srft.io._records import complex_record, part_data_from, part_data_record

_FREQUENCY_TYPE = "<f8"
_IMMITTANCE_TYPE = "<c8"  # single precision, whose seven digits are more than a vendor measures


def library_record(library: Library, ladders: Sequence[Ladder]) -> Record:
    """Pack one part of each value for JSON, preferring the vendor's series that the ladders use.

    Each distinct list of frequencies is stored once, under "sweeps", and a part's "frequency" is an index into those.
    """
    parts_in_use: list[VendorPart] = []
    for ladder in ladders:
        parts_in_use.extend(part for part in parts_of(ladder) if isinstance(part, VendorPart))

    sweep_indices: dict[str, int] = {}
    part_records = []
    for part in one_for_each_value(library.parts, parts_in_use):
        sweep = _pack(part.data.frequency, _FREQUENCY_TYPE)
        if sweep not in sweep_indices:
            sweep_indices[sweep] = len(sweep_indices)
        data = part_data_record(part.data)
        data["frequency"] = sweep_indices[sweep]
        data["immittance"] = _pack(part.data.immittance, _IMMITTANCE_TYPE)
        part_records.append(record_of(part) | {"data": data})
    return {"sweeps": list(sweep_indices), "parts": part_records}


def library_from(record: Record) -> Library:
    """Unpack what `library_record` made."""
    if not 0 < len(record["parts"]) <= MOST_PARTS:
        raise InputError(f"A library has 1 to {MOST_PARTS} parts.")
    parts = []
    for part_record in record["parts"]:
        fields = dict(part_record)
        data = dict(fields.pop("data"))
        sweep = record["sweeps"][data["frequency"]]
        data["frequency"] = _unpack(sweep, _FREQUENCY_TYPE).tolist()
        data["immittance"] = complex_record(_unpack(data["immittance"], _IMMITTANCE_TYPE))
        name = fields["part"]
        part = element_from(fields, {name: part_data_from(str(name), data)})
        if not isinstance(part, VendorPart):
            raise InputError("A library holds only vendors' parts.")
        parts.append(part)
    return Library(tuple(parts))


def _pack(values: NDArray[np.inexact], dtype: DTypeLike) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()


def _unpack(text: str, dtype: DTypeLike) -> NDArray[Any]:
    return np.frombuffer(base64.b64decode(text), dtype)
