"""Circuits as plain dictionaries, for JSON, and back."""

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
    return [record_of(element) for element in ladder]


def ladder_from(records: list[Record], vendor: Mapping[str, PartData]) -> Ladder:
    if not isinstance(records, list) or len(records) > _MOST_ELEMENTS:
        raise InputError(f"A ladder must be a list of at most {_MOST_ELEMENTS} elements.")
    return Ladder(element_from(record, vendor) for record in records)


def vendor_records(ladders: Iterable[Ladder]) -> Record:
    """The data of every vendor's part in the ladders, once each."""
    models = {part.data for ladder in ladders for part in parts_of(ladder) if isinstance(part, VendorPart)}
    return {data.name: part_data_record(data) for data in sorted(models, key=lambda data: data.name)}


def vendor_from(records: Record) -> dict[str, PartData]:
    return {name: part_data_from(name, record) for name, record in records.items()}


def part_data_record(data: PartData) -> Record:
    facts = {
        "has_fixture": data.has_fixture,
        "is_deembedded": data.is_deembedded,
        "fixture_pad": data.fixture_pad,
        "apparent_value": data.apparent_value,
    }
    table = {"frequency": data.frequency.tolist(), "immittance": complex_record(data.immittance)}
    return {key: fact for key, fact in facts.items() if fact} | table


def part_data_from(name: str, record: Record) -> PartData:
    value = record.get("apparent_value")
    return PartData(
        name,
        hertz(record["frequency"]),
        complex_from(record["immittance"], len(record["frequency"])),
        has_fixture=bool(record.get("has_fixture")),
        is_deembedded=bool(record.get("is_deembedded")),
        fixture_pad=positive_number(record.get("fixture_pad", 0.0), "A part's fixture_pad", or_zero=True),
        apparent_value=None if value is None else positive_number(value, "A part's apparent_value"),
    )


def termination_record(end: Termination) -> Record:
    record = {"name": end.name, "frequency": end.frequency.tolist(), "reflection": complex_record(end.reflection)}
    return record | {"coupled": end.coupled.tolist(), "is_device": end.is_device, "efficiency": end.efficiency.tolist()}


def termination_from(record: Record) -> Termination:
    frequency = hertz(record["frequency"]) if record["frequency"] else np.empty(0)
    reflection = complex_from(record["reflection"], max(len(frequency), 1))
    coupled = real_vector(record["coupled"], "coupled").reshape(len(frequency)) if record["coupled"] else np.empty(0)
    efficiency = np.array(record.get("efficiency", []), np.float64).reshape(2, -1)
    if not (np.isfinite(efficiency).all() and (efficiency[1] > 0).all()):
        raise InputError("An efficiency must be above zero.")
    return Termination(str(record["name"]), frequency, reflection, coupled, bool(record["is_device"]), efficiency)


def measured_record(data: Measured) -> Record:
    record = {"name": data.name, "frequency": data.frequency.tolist(), "s": complex_record(data.s)}
    if len(data.noise_frequency):
        record |= {"noise_frequency": data.noise_frequency.tolist(), "noise": complex_record(data.noise)}
    return record


def measured_from(record: Record) -> Measured:
    frequency, noise_frequency, noise = hertz(record["frequency"]), np.empty(0), np.empty((0, 2, 2), np.complex128)
    if "noise" in record:
        noise_frequency = hertz(record["noise_frequency"])
        noise = complex_from(record["noise"], len(noise_frequency), 2, 2)
    return Measured(
        str(record["name"]), frequency, complex_from(record["s"], len(frequency), 2, 2), noise_frequency, noise
    )


def complex_record(values: Complexes) -> Record:
    return {"real": values.real.ravel().tolist(), "imag": values.imag.ravel().tolist()}


def complex_from(record: Record, *shape: int) -> Complexes:
    real, imag = (real_vector(record[part], "A table of values").reshape(shape) for part in ("real", "imag"))
    return np.asarray(real + 1j * imag)
