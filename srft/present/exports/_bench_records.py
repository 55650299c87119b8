"""The keys of a design file that hold a retuning's measurements, and the board that it has learned."""

from dataclasses import asdict, fields
from typing import Any

from srft._arrays import positive_number
from srft._errors import InputError
from srft.circuit._launch import Launch
from srft.circuit.elements._element import Record
from srft.circuit.parts._board import Board
from srft.circuit.parts._parasitics import ParasiticFactors
from srft.io._records import ladder_records, termination_from, termination_record
from srft.present.exports._setting_records import LadderReader
from srft.request._measurements import LearnedBoard, Measurement
from srft.request._request import MatchRequest


def bench_history_record(request: MatchRequest) -> Record:
    """Write the measurements, each with what was soldered, and the learned board."""
    measurements = [
        {
            "soldered": ladder_records(measurement.soldered),
            "reflections": [termination_record(data) for data in measurement.reflections],
            "promised": termination_record(measurement.promised) if measurement.promised else None,
        }
        for measurement in request.measurements
    ]
    return {"learned": asdict(request.learned) if request.learned else None, "measurements": measurements}


def bench_history_from(record: Record, read_ladder: LadderReader) -> dict[str, Any]:
    """Read those keys as the fields of a `MatchRequest`. Files before version 3 have neither."""
    measurements = tuple(_measurement_from(entry, read_ladder) for entry in record.get("measurements", ()))
    learned = record.get("learned")
    return {"measurements": measurements, "learned": None if learned is None else _learned_from(learned)}


def _measurement_from(record: Record, read_ladder: LadderReader) -> Measurement:
    reflections = tuple(termination_from(data) for data in record["reflections"])
    promised = None if record["promised"] is None else termination_from(record["promised"])
    if not reflections or any(data.is_constant for data in (*reflections, promised) if data):
        raise InputError("A measurement has no frequencies.")
    return Measurement(read_ladder(record["soldered"]), reflections, promised)


def _learned_from(record: Record) -> LearnedBoard:
    deviations = {}
    for kind in (Launch, Board, ParasiticFactors):
        for field in fields(kind):
            after, before = (
                positive_number(size, "A deviation", or_zero=True) for size in record["deviations"][field.name]
            )
            deviations[field.name] = after, before
    return LearnedBoard(
        Launch(**record["launch"]),
        Board(**record["board"]),
        ParasiticFactors(**record["parasitics"]),
        Board(**record["assumed_board"]),
        positive_number(record["misfit"], "The misfit", or_zero=True),
        deviations,
    )
