"""Whatever is printed is readable where the output is not UTF-8, as in a pipe on Windows."""

import io
import os
import subprocess
import sys
from contextlib import redirect_stdout

import pytest

import srft
from srft import Line, Lumped
from srft.theory import synthesize_one_port
from tests.support.paths import FET, MONOPOLE, PAIR

LADDER = [Lumped("R", "series", 10), Line("line", 35, 1e-10), Lumped("L", "series", 1e-9, resistance=0.5)]


def printed(thing, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    with redirect_stdout(stream):
        print(thing)
    stream.seek(0)
    return stream.read()


@pytest.fixture(scope="module")
def results():
    lines = srft.match(200, "1-1.2GHz", 2, technology="mixed", substrate="er=4.4,h=0.8mm", tolerance="±2%")
    analyzed = srft.analyze(LADDER, 50, "1GHz")
    footprint = srft.match(200, "1GHz", topology="series 0ohm, series L, shunt C")
    amplifier = srft.amplifier(FET, "9-10GHz", 1, stabilize=True)
    antenna = srft.multiport(PAIR, {1: "2.4GHz", 2: "2.4GHz"}, 1)
    return [
        *(lines, lines.runners_up, lines.by_part_count, lines.spread, lines.limit, [lines]),
        *(analyzed, analyzed.ladder, *analyzed.ladder, footprint, footprint.ladder),
        *(amplifier, amplifier.runners_up, *amplifier.ladders, antenna, antenna.runners_up),
        srft.Problem(50, "1GHz"),
        srft.InputError("Give 50 Ω."),
        synthesize_one_port([2, 1], [1, 1], form="foster-1"),
    ]


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_every_result_prints(results, encoding):
    for result in results:
        text = printed(result, encoding)
        assert "?" not in text
        assert "\\" not in text


def test_only_what_the_stream_lacks_is_spelled_out(results):
    assert "50 Ω" in printed(results[0], "utf-8")
    assert "25 µm" in " ".join(printed(results[0], "cp1252").split())
    assert "25 um" in " ".join(printed(results[0], "ascii").split())
    assert printed(LADDER[0], "cp1252") == "series R 10 ohm\n"


def test_notes_print(results):
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), "ascii")):
        notes = " ".join(results[0].notes)
    assert notes.isascii()
    assert "25 um" in notes


def test_columns_stay_straight():
    lines = printed(srft.analyze(LADDER, 50, "1GHz"), "ascii").splitlines()
    heading, rule, *rows = lines[2:7]
    assert set(rule) == {"-"}
    assert "10 ohm" in rows[0]
    assert rows[2].index("500 mohm") >= heading.index("detail") > len(rows[0])


def test_the_command_spells_out_its_results_and_its_errors():
    def run(*arguments):
        environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
        command = [sys.executable, "-m", "srft", "match", MONOPOLE, "--band", "900MHz", *arguments]
        return subprocess.run(command, env=environment, capture_output=True, encoding="cp1252")

    summary = run("--choices").stdout
    assert "matched to 50 ohm" in summary
    assert "-----" in summary
    assert "?" not in summary
    assert "3ohm" in run("--elements", "3Ω").stderr
