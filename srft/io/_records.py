"""Turn circuits and measured data into records, which are plain dictionaries for JSON, and back.

`x_record` makes a record, and `x_from` checks one and rebuilds the object.
"""

from collections.abc import Iterable, Mapping

import numpy as np

from srft._arrays import Complexes, positive_number, real_vector
from srft._errors import InputError
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit._termination import Termination
from srft.circuit._two_port import Measured
from srft.circuit.elements._element import Record, element_from, record_of
from srft.circuit.elements._vendor import PartData, VendorPart
from srft.scattering._frequency import hertz

_MOST_ELEMENTS = 200


def ladder_records(ladder: Ladder) -> list[Record]:
    """Make a record of each element. That of a vendor's part only names its data, which `vendor_records` holds."""
    return [record_of(element) for element in ladder]


def ladder_from(records: list[Record], vendor: Mapping[str, PartData]) -> Ladder:
    """Rebuild a ladder. `vendor` has the measured data of its vendors' parts, by their names."""
    if not isinstance(records, list) or len(records) > _MOST_ELEMENTS:
        raise InputError(f"A ladder must be a list of at most {_MOST_ELEMENTS} elements.")
    return Ladder(element_from(record, vendor) for record in records)


def vendor_records(ladders: Iterable[Ladder]) -> Record:
    """Record the measured data of every vendor's part in the ladders once, under the part's name."""
    models: set[PartData] = set()
    for ladder in ladders:
        models.update(part.data for part in parts_of(ladder) if isinstance(part, VendorPart))
    return {model.name: part_data_record(model) for model in sorted(models, key=lambda model: model.name)}


def vendor_from(records: Record) -> dict[str, PartData]:
    """Rebuild the measured data of vendors' parts, by their names."""
    return {name: part_data_from(name, record) for name, record in records.items()}


def part_data_record(data: PartData) -> Record:
    """Record the measured data of a vendor's part. Fields that are false, zero or unknown are left out."""
    optional_fields = {
        "has_fixture": data.has_fixture,
        "is_deembedded": data.is_deembedded,
        "fixture_pad": data.fixture_pad,
        "apparent_value": data.apparent_value,
    }
    record: Record = {key: value for key, value in optional_fields.items() if value}
    record["frequency"] = data.frequency.tolist()
    record["immittance"] = complex_record(data.immittance)
    return record


def part_data_from(name: str, record: Record) -> PartData:
    """Rebuild the measured data of the vendor's part of this name."""
    apparent_value = record.get("apparent_value")
    return PartData(
        name,
        hertz(record["frequency"]),
        complex_from(record["immittance"], len(record["frequency"])),
        has_fixture=bool(record.get("has_fixture")),
        is_deembedded=bool(record.get("is_deembedded")),
        fixture_pad=positive_number(record.get("fixture_pad", 0.0), "A part's fixture_pad", or_zero=True),
        apparent_value=None if apparent_value is None else positive_number(apparent_value, "A part's apparent_value"),
    )


def termination_record(end: Termination) -> Record:
    """Record a source or a load."""
    return {
        "name": end.name,
        "frequency": end.frequency.tolist(),
        "reflection": complex_record(end.reflection),
        "coupled": end.coupled.tolist(),
        "is_device": end.is_device,
        "efficiency": end.efficiency.tolist(),
    }


def termination_from(record: Record) -> Termination:
    """Rebuild a source or a load. A constant impedance has no frequencies and a single reflection."""
    frequency = hertz(record["frequency"]) if record["frequency"] else np.empty(0)
    reflection = complex_from(record["reflection"], max(len(frequency), 1))
    coupled = real_vector(record["coupled"], "coupled").reshape(len(frequency)) if record["coupled"] else np.empty(0)
    efficiency = np.array(record.get("efficiency", []), np.float64).reshape(2, -1)  # frequencies, then ratios
    if not (np.isfinite(efficiency).all() and (efficiency[1] > 0).all()):
        raise InputError("An efficiency must be above zero.")
    return Termination(str(record["name"]), frequency, reflection, coupled, bool(record["is_device"]), efficiency)


def measured_record(data: Measured) -> Record:
    """Record a measured two-port, with its noise data if it has any."""
    record = {"name": data.name, "frequency": data.frequency.tolist(), "s": complex_record(data.s)}
    if len(data.noise_frequency):
        record["noise_frequency"] = data.noise_frequency.tolist()
        record["noise"] = complex_record(data.noise)
    return record


def measured_from(record: Record) -> Measured:
    """Rebuild a measured two-port."""
    frequency = hertz(record["frequency"])
    if "noise" in record:
        noise_frequency = hertz(record["noise_frequency"])
        noise = complex_from(record["noise"], len(noise_frequency), 2, 2)
    else:
        noise_frequency = np.empty(0)
        noise = np.empty((0, 2, 2), np.complex128)
    name = str(record["name"])
    s = complex_from(record["s"], len(frequency), 2, 2)
    return Measured(name, frequency, s, noise_frequency, noise)


def complex_record(values: Complexes) -> Record:
    """Record a complex array as flat lists of its real and its imaginary parts."""
    return {"real": values.real.ravel().tolist(), "imag": values.imag.ravel().tolist()}


def complex_from(record: Record, *shape: int) -> Complexes:
    """Rebuild a complex array of this shape."""
    real = real_vector(record["real"], "A table of values").reshape(shape)
    imaginary = real_vector(record["imag"], "A table of values").reshape(shape)
    return np.asarray(real + 1j * imaginary)
