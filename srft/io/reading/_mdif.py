"""MDIF: ACDATA and NDATA blocks, and the generalized form that ADS and Microwave Office export.

The lines are checked and the columns put in order here, and scikit-rf's reader unpacks them. Given a whole file, it
would fail on Y, pass over PortZ, and shift the columns that follow a real one.
"""

import io
import math
import re
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

import numpy as np
import skrf

from srft._arrays import Complexes
from srft.io._text import FileFault, excerpt
from srft.io.reading._blocks import Block, Found, Request, check_blocks
from srft.io.reading._matrix_names import choose_matrix, has_reflection, is_frequency, no_network
from srft.io.reading._noise import NOISE_COLUMNS, attach_noise
from srft.io.reading._numbers import number_words
from srft.io.reading._sweep import Row, Sweep, check_points, in_hertz
from srft.io.reading._touchstone_header import EXAMPLE, OptionLine
from srft.scattering._frequency import Z0

_VARIABLE = re.compile(r"(?i)var\s+([^=(]{1,200})(?:\(\w*\)\s*)?=(.*)")
_TYPED = re.compile(r"(?i)(.+)\((complex|real|int|integer|string|boolean|[0-4])\)")
_HALF = re.compile(r"(?i)n([0-9]{2}|[0-9]{1,2}_[0-9]{1,2})([xy])")
_NOISE_COLUMNS = ["nfmin", "n11x", "n11y", "rn"]
_ONE_PORT_COLUMNS = ["F", "n11x", "n11y"]
_TWO_PORT_COLUMNS = [*_ONE_PORT_COLUMNS, "n21x", "n21y", "n12x", "n12y", "n22x", "n22y"]


@dataclass
class _Section:
    """From BEGIN to END."""

    name: str
    line: int
    variables: dict[str, str]
    comments: list[str] = field(default_factory=list)  # from the END before it to its first row
    options: OptionLine | None = None
    headings: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    noise: "_Section | None" = None

    def take(self, row: Row) -> None:
        if row.text[0] == "#":  # ADS writes # AC ( GHz S MA R 50 FC 1 0 )
            if self.name.upper() in ("ACDATA", "NDATA") or re.search(r"(?i)hz", row.text):
                self.options = OptionLine.parse(re.sub(r"(?i)\bac\b|[()]|\bfc\s+1\s+0\b", " ", row.text), row.line)
        elif row.text[0] == "%" or (self.headings and not self.rows and row.text[0].isalpha()):
            self.headings += row.text.lstrip("%").split()
        else:
            self.rows.append(row)

    def finish(self) -> None:
        """Take in what programs carry over from Touchstone: columns without names, and noise rows after the data."""
        if self.name.upper() != "ACDATA" or not self.rows:
            return
        widths = [len(row.text.split()) for row in self.rows]
        if not self.headings:
            self.headings = {3: _ONE_PORT_COLUMNS, 9: _TWO_PORT_COLUMNS}.get(widths[0], [])
        if widths[0] != len(_TWO_PORT_COLUMNS) or self.columns()[1] != widths[0] or NOISE_COLUMNS not in widths:
            return
        start = widths.index(NOISE_COLUMNS)
        if set(widths[start:]) == {NOISE_COLUMNS} and _steps_back(self.rows[start - 1], self.rows[start]):
            self.noise = _Section("NDATA", self.rows[start].line, self.variables, rows=self.rows[start:])
            self.rows = self.rows[:start]

    def columns(self) -> tuple[dict[str, list[int]], int]:
        """Where the one or two numbers of each quantity stand in a record, and the record's length."""
        places: dict[str, list[int]] = {}
        width = 0
        for heading in self.headings:
            typed = _TYPED.fullmatch(heading)
            name = typed[1] if typed else heading
            if half := _HALF.fullmatch(name):
                places.setdefault(f"S{half[1]}", []).insert(half[2].lower() == "y", width)
                width += 1
            else:
                is_complex = typed[2].lower() in ("complex", "3") if typed else bool(re.search(r"\d\W?$", name))
                places[name] = list(range(width, width := width + 1 + is_complex))
        return places, width

    @property
    def has_halves(self) -> bool:
        """Whether the columns are n11x, n11y and so on, whose meaning is in the option line."""
        return any(map(_HALF.match, self.headings))

    @property
    def is_network(self) -> bool:
        places, _ = self.columns()
        return any(map(is_frequency, places)) and has_reflection(k for k, at in places.items() if len(at) == 2)


def _steps_back(earlier: Row, later: Row) -> bool:
    """Tell whether the frequency fails to rise, which sets a noise row apart from a row that was cut short."""
    return float(number_words(later.text, later.line)[0]) <= float(number_words(earlier.text, earlier.line)[0])


def is_mdif(head: list[str]) -> bool:
    """Analysers' tables may also have a BEGIN, but no ACDATA and no names after a percent sign."""
    if any(line.upper().split()[:2] == ["BEGIN", "ACDATA"] for line in head):
        return True
    words = [line.upper().split(None, 1)[0] for line in head]
    return any(word == "BEGIN" and following[0] == "%" for word, following in pairwise(words))


def mdif_blocks(lines: list[str], request: Request) -> list[Block]:
    request.refuse_columns("MDIF")
    sections = _sections(lines)
    networks: list[_Section] = []
    for section in sections:
        if section.name.upper() != "NDATA":
            networks += [section] if section.is_network else []
        elif owner := next((one for one in reversed(networks) if one.variables == section.variables), None):
            owner.noise = section
        else:
            request.warnings.append(FileFault("these noise data follow no network, and are left out.", section.line))
    if not networks:
        raise no_network("MDIF", (heading for section in sections for heading in section.headings))
    if not any(section.comments for section in networks[1:]):  # then those at the top are about the whole file
        for section in networks:
            section.comments = sections[0].comments
    return [Block(one.variables | {"": one.name}, partial(_read, one, request)) for one in networks]


def _sections(lines: list[str]) -> list[_Section]:
    sections: list[_Section] = []
    variables: dict[str, str] = {}
    comments: list[str] = []
    section = None
    for number, line in enumerate(lines, 1):
        text, _, comment = line.partition("!")
        text = text.strip(" \t,;").strip()
        keyword = text.split(None, 1)[0].upper() if text else "REM"
        if keyword == "REM" and (text or comment) and not (section and section.rows):
            comments.append(text[3:] + comment)
        if keyword == "REM" or (section is None and text[0] == "#"):
            continue
        if section is not None:
            if keyword in ("BEGIN", "VAR"):
                break
            if keyword == "END":
                section.finish()
                section, comments = None, []
            else:
                section.take(Row(number, text))
        elif keyword == "BEGIN":
            sections.append(section := _Section(text[5:].strip(), number, dict(variables), comments))
            check_blocks(len(sections) // 2)
        elif found := _VARIABLE.fullmatch(text):
            variables[found[1].strip()] = found[2].strip(' \t"')
        else:
            raise FileFault(f"{excerpt(text)} is no line of MDIF outside a block. Correct or remove it.", number)
    if section is not None:
        raise FileFault("this block has no END. The file is cut off or damaged: export it again.", section.line)
    return sections


def _read(section: _Section, request: Request) -> Found:
    options = _options(section, request)
    places, width = section.columns()
    matrix = choose_matrix((k for k, at in places.items() if len(at) == 2 or k.lower().startswith("portz")), request)
    parameter = options.parameter if section.has_halves else matrix.parameter
    if parameter in "gh" and matrix.size != 2:
        raise FileFault(f"{parameter.upper()}-parameters need two ports. Correct the option line.", section.line)
    lines, records = _records(section, width)
    place = next(at[0] for name, at in places.items() if is_frequency(name))
    frequency = np.array([in_hertz(record[place], options.exponent) for record in records])
    values = _unpacked(records, [places[name] for name in matrix.entries], options.form)
    if matrix.references:
        z0 = np.hstack([_unpacked(records, [places[name]], options.form)[:, 0] for name in matrix.references])
    elif len(options.reference) in (1, matrix.size):
        z0 = np.broadcast_to(np.array(options.reference, np.complex128), values.shape[:2])
    else:
        raise FileFault("this block needs one reference impedance, or one for each port.", section.line)
    network = Sweep(np.array(lines), frequency, values, z0, parameter).network()
    network.comments = "\n".join(section.comments)
    if (noise := section.noise) is not None:
        stated = noise.options or OptionLine(options.unit, reference=options.reference)
        if [heading.lower() for heading in noise.headings[1:]] in ([], _NOISE_COLUMNS):
            request.warnings.extend(attach_noise(network, noise.rows, stated, True, stated.form))
        else:
            problem = f"these noise data are left out, as their columns are not F {' '.join(_NOISE_COLUMNS)}."
            request.warnings.append(FileFault(problem, noise.line))
    return network, matrix.port


def _options(section: _Section, request: Request) -> OptionLine:
    options = section.options
    if options is None:
        if section.has_halves:
            raise FileFault(f"this block has no option line. Put one like {EXAMPLE} after BEGIN.", section.line)
        return OptionLine("hz", form="ri", reference=(request.z0 or Z0,))
    if request.z0:
        raise FileFault("it is MDIF that states its own reference. Leave z0= (--table-z0) out.")
    if section.has_halves and options.parameter != "s" and options.reference != (1,):
        raise FileFault(
            f"MDIF does not say whether these {options.parameter.upper()}-parameters are normalized. Export S, or "
            "write 'R 1' in the option line if they are not.",
            section.line,
        )
    return options


def _records(section: _Section, width: int) -> tuple[list[int], list[list[str]]]:
    """The first line and the numbers of each frequency, however they were wrapped."""
    lines: list[int] = []
    records: list[list[str]] = []
    wrapping: list[int] = []  # the first record's; a later one that differs has lost or gained numbers
    step = 0
    for row in section.rows:
        words = number_words(row.text, row.line)
        if not records or len(records[-1]) == width:
            lines.append(row.line)
            records.append([])
            check_points(len(records))
            step = 0
        wrapping += [len(words)] if len(records) == 1 else []
        records[-1] += words
        if len(records[-1]) > width or wrapping[step] != len(words):
            break
        step += 1
    else:
        if not records:
            raise FileFault("this block has no data. Export it again.", section.line)
        if len(records[-1]) == width and (len(records) > 1 or len(wrapping) == 1 or width > 3):
            return lines, records
    raise FileFault(
        f"this frequency does not have the {width} numbers that the names after % ask for. Complete or remove it.",
        lines[-1],
    )


def _unpacked(records: list[list[str]], entries: list[list[int]], form: str) -> Complexes:
    """The matrices. scikit-rf is told that they are S-parameters, at frequencies that count the rows."""
    size = math.isqrt(len(entries))
    names = " ".join(f"S[{k // size + 1},{k % size + 1}]" for k in range(len(entries)))
    rows = (
        f"{k} " + " ".join(f"{record[at[0]]} {record[at[1]] if len(at) > 1 else 0}" for at in entries)
        for k, record in enumerate(records)
    )
    stream = io.StringIO("\n".join(["BEGIN ACDATA", f"# Hz S {form} R 50", f"% F {names}", *rows, "END"]))
    stream.name = "tidied.mdf"
    return np.asarray(skrf.io.Mdif(stream).networks[0].s)
