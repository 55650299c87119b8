"""Read MDIF: ACDATA and NDATA blocks, and the generalized form that ADS and Microwave Office export.

A file is a series of sections from BEGIN to END, each after the VAR lines that say what it is for. A section names its
columns after a percent sign. The numbers of one frequency, which may be wrapped over several lines, are a record.

The lines are checked and the columns put in order here, and scikit-rf's reader unpacks them. Given a whole file, it
would fail on Y, pass over PortZ, and shift the columns that follow a real one.
"""

import io
import math
import re
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import skrf

from srft._arrays import Complexes
from srft.io._text import FileFault, excerpt
from srft.io.reading._blocks import Block, BlockData, ReadOptions, check_block_count
from srft.io.reading._matrix_names import choose_matrix, has_reflection, is_frequency, no_network_fault
from srft.io.reading._noise import NOISE_ROW_WIDTH, attach_noise
from srft.io.reading._numbers import split_numbers
from srft.io.reading._sweep import Row, Sweep, check_point_count, in_hertz
from srft.io.reading._touchstone_header import EXAMPLE_OPTION_LINE, OptionLine
from srft.scattering._frequency import Z0

# A variable and its value, perhaps with a type: "VAR C = 2e-12", 'VAR name(string) = "a"'.
_VARIABLE_LINE = re.compile(r"(?i)var\s+(?P<name>[^=(]{1,200})(?:\(\w*\)\s*)?=(?P<value>.*)")
# A column's name with its type, as a word or as ADS's code: "S[1,1](complex)", "freq(1)".
_TYPED_HEADING = re.compile(r"(?i)(?P<name>.+)\((?P<type>complex|real|int|integer|string|boolean|[0-4])\)")
# ACDATA's name for the first (x) or second (y) number of an entry: "n21x", "n10_2y".
_XY_HEADING = re.compile(r"(?i)n(?P<entry>[0-9]{2}|[0-9]{1,2}_[0-9]{1,2})(?P<half>[xy])")
# A port number at the end of a name: "S11", "S[1,1]". Without a type, such a column is complex.
_ENDS_IN_PORT_NUMBER = re.compile(r"\d\W?$")
# What ADS adds to an option line: "AC", the brackets and "FC 1 0" in "# AC ( GHz S MA R 50 FC 1 0 )".
_OPTION_LINE_EXTRAS = re.compile(r"(?i)\bac\b|[()]|\bfc\s+1\s+0\b")

_COMPLEX_TYPES = ("complex", "3")
_NOISE_HEADINGS = ["nfmin", "n11x", "n11y", "rn"]  # after the frequency
_ONE_PORT_HEADINGS = ["F", "n11x", "n11y"]
_TWO_PORT_HEADINGS = [*_ONE_PORT_HEADINGS, "n21x", "n21y", "n12x", "n12y", "n22x", "n22y"]


class _Layout(NamedTuple):
    """Where the quantities stand in a record."""

    positions: dict[str, list[int]]  # by name: one for a real quantity, two for a complex one
    width: int  # the count of numbers in a record


@dataclass
class _Section:
    """The lines from BEGIN to END."""

    name: str  # the word after BEGIN
    line: int
    variables: dict[str, str]
    comments: list[str] = field(default_factory=list)  # from the END before it to its first row
    option_line: OptionLine | None = None
    headings: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    noise: "_Section | None" = None

    def add_line(self, row: Row) -> None:
        """Take in an option line, a line of headings, or a row of numbers."""
        first_character = row.text[0]
        continues_headings = self.headings and not self.rows and first_character.isalpha()
        if first_character == "#":
            if self.name.upper() in ("ACDATA", "NDATA") or "hz" in row.text.lower():  # otherwise it is a comment
                self.option_line = OptionLine.parse(_OPTION_LINE_EXTRAS.sub(" ", row.text), row.line)
        elif first_character == "%" or continues_headings:
            self.headings += row.text.lstrip("%").split()
        else:
            self.rows.append(row)

    def finish(self) -> None:
        """Allow for what programs carry over from Touchstone: columns without names, and noise rows after the data."""
        if self.name.upper() != "ACDATA" or not self.rows:
            return
        widths = [len(row.text.split()) for row in self.rows]
        if not self.headings and widths[0] == len(_ONE_PORT_HEADINGS):
            self.headings = _ONE_PORT_HEADINGS
        elif not self.headings and widths[0] == len(_TWO_PORT_HEADINGS):
            self.headings = _TWO_PORT_HEADINGS

        is_unwrapped_two_port = widths[0] == len(_TWO_PORT_HEADINGS) == self.layout().width
        if not is_unwrapped_two_port or NOISE_ROW_WIDTH not in widths:
            return
        start = widths.index(NOISE_ROW_WIDTH)
        if set(widths[start:]) == {NOISE_ROW_WIDTH} and _frequency_steps_back(self.rows[start - 1], self.rows[start]):
            self.noise = _Section("NDATA", self.rows[start].line, self.variables, rows=self.rows[start:])
            self.rows = self.rows[:start]

    def layout(self) -> _Layout:
        """Work out from the headings where each quantity stands. The columns n21x and n21y together are "S21"."""
        positions: dict[str, list[int]] = {}
        width = 0
        for heading in self.headings:
            typed = _TYPED_HEADING.fullmatch(heading)
            name = typed["name"] if typed else heading
            xy = _XY_HEADING.fullmatch(name)
            if xy:
                place_in_pair = 0 if xy["half"].lower() == "x" else 1
                positions.setdefault(f"S{xy['entry']}", []).insert(place_in_pair, width)
                width += 1
                continue
            is_complex = typed["type"].lower() in _COMPLEX_TYPES if typed else _ENDS_IN_PORT_NUMBER.search(name)
            positions[name] = [width, width + 1] if is_complex else [width]
            width += len(positions[name])
        return _Layout(positions, width)

    @property
    def has_xy_headings(self) -> bool:
        """Whether the columns are n11x, n11y and so on, whose meaning is in the option line."""
        return any(map(_XY_HEADING.match, self.headings))

    @property
    def is_network(self) -> bool:
        positions = self.layout().positions
        complex_names = [name for name in positions if len(positions[name]) == 2]
        return any(map(is_frequency, positions)) and has_reflection(complex_names)


def is_mdif(first_lines: list[str]) -> bool:
    """Tell whether the text is MDIF. An analyser's table may have a BEGIN too, but no ACDATA and no % after it."""
    if any(line.upper().split()[:2] == ["BEGIN", "ACDATA"] for line in first_lines):
        return True
    first_words = [line.upper().split(None, 1)[0] for line in first_lines]
    return any(word == "BEGIN" and following.startswith("%") for word, following in pairwise(first_words))


def mdif_blocks(lines: list[str], options: ReadOptions) -> list[Block]:
    """List a block for each section that holds a network, with any noise data that belong to it."""
    options.refuse_columns("MDIF")
    sections = _parse_sections(lines)
    networks: list[_Section] = []
    for section in sections:
        if section.name.upper() == "NDATA":
            _assign_noise_section(section, networks, options.warnings)
        elif section.is_network:
            networks.append(section)
    if not networks:
        raise no_network_fault("MDIF", [heading for section in sections for heading in section.headings])
    if not any(section.comments for section in networks[1:]):  # then those at the top are about the whole file
        for section in networks:
            section.comments = sections[0].comments
    return [
        Block(section.variables | {"": section.name}, partial(_read_section, section, options)) for section in networks
    ]


def _assign_noise_section(noise: _Section, earlier_networks: list[_Section], warnings: list[FileFault]) -> None:
    """Give noise data to the latest network with the same variables."""
    for network in reversed(earlier_networks):
        if network.variables == noise.variables:
            network.noise = noise
            return
    warnings.append(FileFault("these noise data follow no network, and are left out.", noise.line))


def _frequency_steps_back(earlier: Row, later: Row) -> bool:
    """Tell whether the frequency fails to rise, which sets a noise row apart from a row that was cut short."""
    later_frequency = float(split_numbers(later.text, later.line)[0])
    earlier_frequency = float(split_numbers(earlier.text, earlier.line)[0])
    return later_frequency <= earlier_frequency


def _parse_sections(lines: list[str]) -> list[_Section]:
    sections: list[_Section] = []
    variables: dict[str, str] = {}  # each keeps its value until a later VAR changes it
    comments: list[str] = []  # the section that they belong to shares this list
    open_section = None
    for line_number, line in enumerate(lines, 1):
        text, _, comment = line.partition("!")
        text = text.strip(" \t,;").strip()
        keyword = text.split(None, 1)[0].upper() if text else "REM"
        if keyword == "REM":
            is_among_rows = open_section is not None and open_section.rows
            if (text or comment) and not is_among_rows:
                comments.append(text[len("REM") :] + comment)
        elif open_section is not None:
            if keyword in ("BEGIN", "VAR"):
                break
            if keyword == "END":
                open_section.finish()
                open_section = None
                comments = []
            else:
                open_section.add_line(Row(line_number, text))
        elif keyword == "BEGIN":
            open_section = _Section(text[len("BEGIN") :].strip(), line_number, dict(variables), comments)
            sections.append(open_section)
            check_block_count(len(sections) // 2)  # every other section may be noise data
        elif not text.startswith("#"):
            name, value = _parse_variable(text, line_number)
            variables[name] = value
    if open_section is not None:
        raise FileFault("this block has no END. The file is cut off or damaged: export it again.", open_section.line)
    return sections


def _parse_variable(text: str, line: int) -> tuple[str, str]:
    match = _VARIABLE_LINE.fullmatch(text)
    if not match:
        raise FileFault(f"{excerpt(text)} is no line of MDIF outside a block. Correct or remove it.", line)
    return match["name"].strip(), match["value"].strip(' \t"')


def _read_section(section: _Section, options: ReadOptions) -> BlockData:
    option_line = _checked_option_line(section, options)
    positions, width = section.layout()
    usable_names = [name for name in positions if len(positions[name]) == 2 or name.lower().startswith("portz")]
    matrix = choose_matrix(usable_names, options)
    parameter = option_line.parameter if section.has_xy_headings else matrix.parameter
    if parameter in ("g", "h") and matrix.port_count != 2:
        raise FileFault(f"{parameter.upper()}-parameters need two ports. Correct the option line.", section.line)

    lines, records = _gather_records(section, width)
    frequency_position = next(positions[name][0] for name in positions if is_frequency(name))
    frequency = np.array([in_hertz(record[frequency_position], option_line.exponent) for record in records])
    values = _unpack_matrices(records, [positions[name] for name in matrix.entry_names], option_line.form)
    if matrix.reference_names:
        references = [_unpack_matrices(records, [positions[name]], option_line.form) for name in matrix.reference_names]
        z0 = np.hstack([reference[:, 0] for reference in references])
    elif len(option_line.reference) in (1, matrix.port_count):
        z0 = np.broadcast_to(np.array(option_line.reference, np.complex128), values.shape[:2])
    else:
        raise FileFault("this block needs one reference impedance, or one for each port.", section.line)

    network = Sweep(np.array(lines), frequency, values, z0, parameter).network()
    network.comments = "\n".join(section.comments)
    if section.noise is not None:
        options.warnings.extend(_attach_noise_section(network, section.noise, option_line))
    return BlockData(network, matrix.port_to_pick)


def _attach_noise_section(network: skrf.Network, noise: _Section, network_option_line: OptionLine) -> list[FileFault]:
    """Give a network its noise data, and return the warnings about any that were left out."""
    headings = [heading.lower() for heading in noise.headings[1:]]
    if headings and headings != _NOISE_HEADINGS:
        problem = f"these noise data are left out, as their columns are not F {' '.join(_NOISE_HEADINGS)}."
        return [FileFault(problem, noise.line)]
    option_line = noise.option_line or OptionLine(network_option_line.unit, reference=network_option_line.reference)
    return attach_noise(network, noise.rows, option_line, is_rn_normalized=True, form=option_line.form)


def _checked_option_line(section: _Section, options: ReadOptions) -> OptionLine:
    """Return a section's option line, or that which the generalized form implies. Refuse one that leaves doubt."""
    option_line = section.option_line
    if option_line is None:
        if section.has_xy_headings:
            problem = f"this block has no option line. Put one like {EXAMPLE_OPTION_LINE} after BEGIN."
            raise FileFault(problem, section.line)
        return OptionLine("hz", form="ri", reference=(options.z0 or Z0,))
    if options.z0:
        raise FileFault("it is MDIF that states its own reference. Leave z0= (--table-z0) out.")
    if section.has_xy_headings and option_line.parameter != "s" and option_line.reference != (1,):
        raise FileFault(
            f"MDIF does not say whether these {option_line.parameter.upper()}-parameters are normalized. Export S, or "
            "write 'R 1' in the option line if they are not.",
            section.line,
        )
    return option_line


def _gather_records(section: _Section, width: int) -> tuple[list[int], list[list[str]]]:
    """Gather the `width` numbers of each frequency, however they were wrapped. Return their first lines, and them."""
    if not section.rows:
        raise FileFault("this block has no data. Export it again.", section.line)
    problem = f"this frequency does not have the {width} numbers that the names after % ask for. Complete or remove it."
    lines: list[int] = []
    records: list[list[str]] = []
    wrapping: list[int] = []  # the first record's numbers per row; a later one that differs has lost or gained some
    row_in_record = 0
    for row in section.rows:
        words = split_numbers(row.text, row.line)
        if not records or len(records[-1]) == width:
            lines.append(row.line)
            records.append([])
            check_point_count(len(records))
            row_in_record = 0
        if len(records) == 1:
            wrapping.append(len(words))
        records[-1] += words
        if len(records[-1]) > width or len(words) != wrapping[row_in_record]:
            raise FileFault(problem, lines[-1])
        row_in_record += 1

    # Three numbers need no wrapping, so a lone record of them on several rows is really rows that were cut short.
    is_needlessly_wrapped = len(records) == 1 and len(wrapping) > 1 and width <= len(_ONE_PORT_HEADINGS)
    if len(records[-1]) != width or is_needlessly_wrapped:
        raise FileFault(problem, lines[-1])
    return lines, records


def _unpack_matrices(records: list[list[str]], entry_positions: list[list[int]], form: str) -> Complexes:
    """Make the matrices (records, ports, ports), given where the numbers of each entry stand, row after row.

    scikit-rf is told that they are S-parameters, at frequencies that count the rows, so that it converts nothing else.
    """
    port_count = math.isqrt(len(entry_positions))
    names = " ".join(f"S[{k // port_count + 1},{k % port_count + 1}]" for k in range(len(entry_positions)))
    lines = ["BEGIN ACDATA", f"# Hz S {form} R 50", f"% F {names}"]
    for index, record in enumerate(records):
        words = [str(index)]
        for positions in entry_positions:
            words.append(record[positions[0]])
            words.append(record[positions[1]] if len(positions) > 1 else "0")  # PortZ may be real
        lines.append(" ".join(words))
    lines.append("END")
    stream = io.StringIO("\n".join(lines))
    stream.name = "tidied.mdf"
    return np.asarray(skrf.io.Mdif(stream).networks[0].s)
