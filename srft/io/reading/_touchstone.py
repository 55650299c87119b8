"""Touchstone 1 and 2.

The lines are checked and tidied here, so that a fault can name its line. scikit-rf's reader then
unpacks them into matrices. It is told that they are S-parameters at rising frequencies, which keeps
clear of its handling of normalized Y and of rows out of order; both are dealt with afterwards.
"""

import io
import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import skrf

from srft._arrays import Complexes
from srft.io._text import FileFault, excerpt
from srft.io.reading._sweep import Sweep, check_points, in_hertz
from srft.io.reading._touchstone_header import EXAMPLE, Header, OptionLine, checked_ports

_NUMBERS = re.compile(r"[-+0-9.eE\s]*")
_DECIMAL_COMMAS = re.compile(r"(?:\s*+[-+]?\d*+(?:,\d++)?+(?:[eE][-+]?\d++)?+(?=\s|$))*+\s*")
_KEYWORD = re.compile(r"\[([^\]]{1,60})\](.*)")
_NOISE_COLUMNS = 5
_HIGHEST_WITHOUT_UNIT = 1e13


class _Row(NamedTuple):
    line: int
    text: str


@dataclass
class _Contents:
    header: Header
    data: list[_Row] = field(default_factory=list)
    noise: list[_Row] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    port_impedances: list[list[str]] = field(default_factory=list)  # from HFSS, one list for each frequency


def ports_in_name(name: str) -> int | None:
    found = re.findall(r"\.[ghsyz]([0-9]{1,6})p(?![a-z0-9])", name.lower())
    return int(found[-1]) if found else None


def has_header(lines: list[str]) -> bool:
    """Whether the first thing besides comments is [Version] or an option line that says something."""
    first = next((text for line in lines if (text := line.partition("!")[0].strip())), "")
    try:
        return first.lower().startswith("[version]") or (
            len(first) > 1 == first.count("#") and first[0] == "#" and bool(OptionLine.parse(first, 0))
        )
    except FileFault:
        return False


def read_touchstone(lines: list[str], named_ports: int | None) -> skrf.Network:
    contents = _sorted_out(lines, Header(None if named_ports is None else checked_ports(named_ports)))
    options = contents.header.options
    if options is None:
        raise FileFault(
            "the option line is missing, so the frequency unit and the meaning of the numbers are unknown. "
            f"Put one like {EXAMPLE} above the data.",
            contents.data[0].line if contents.data else None,
        )
    if not contents.data:
        raise FileFault("it has a header but no data. Export it again.")
    rows, noise = _tidied(contents.data, options), _tidied(contents.noise, options)
    try:
        return _network(contents, options, rows, noise)
    except ValueError:  # something like 1.2.3; looking for that beforehand would parse every number twice
        for row in rows + noise:
            _check_numbers(row)
        raise


def _network(contents: _Contents, options: OptionLine, rows: list[_Row], noise: list[_Row]) -> skrf.Network:
    header = contents.header
    ports = header.ports or _ports_from_width(rows[0])
    if ports <= 2 and header.is_version_1:
        check_points(len(rows) // ports)
    if options.parameter in "gh" and ports != 2:
        raise FileFault(f"{options.parameter.upper()}-parameters need two ports. Correct the option line.")
    records, unmarked_noise = _records(rows, header, ports)
    noise = unmarked_noise + noise
    _check_counts(header, len(records), len(noise))

    frequency = np.array([in_hertz(record.text.split(None, 1)[0], options.exponent) for record in records])
    if options.unit is None and frequency.max() > _HIGHEST_WITHOUT_UNIT:
        raise FileFault(f"the option line names no unit, and GHz is absurd here. Name it, as in {EXAMPLE}.")
    matrices, z0 = _unpacked(records, header, options, ports)
    waves = "power"
    if contents.port_impedances:
        z0, waves = _hfss_references(contents, len(records), ports)
    numbers = np.array([record.line for record in records])
    network = Sweep(numbers, frequency, matrices, z0, options.parameter, header.is_version_1, waves).network()
    network.comments = "\n".join(contents.comments)
    if noise:
        _attach_noise(network, noise, header, options)
    return network


def _sorted_out(lines: list[str], header: Header) -> _Contents:
    contents = _Contents(header)
    section: list[_Row] | None = contents.data
    impedances = None
    for number, line in enumerate(lines, 1):
        text, _, comment = line.partition("!")
        if text := text.strip():
            impedances = None
            if keyword := _KEYWORD.fullmatch(text) if text[0] == "[" else None:
                name = " ".join(keyword[1].lower().replace("_", " ").split())
                if name == "end":
                    break
                section = _after_keyword(name, keyword[2].strip().lower(), number, contents, section)
            elif section is None:
                pass
            elif text[0] == "#":
                header.take_options(text, number)
            elif header.awaits_references:
                header.take_references(text, number)
            elif text.strip(",; \t"):
                section.append(_Row(number, text))
        if found := re.match(r"\s*port impedance\s*([-+.\d].*)", comment, re.I) if comment and contents.data else None:
            contents.port_impedances.append(impedances := found[1].split())
        elif impedances is not None and comment.strip() and _NUMBERS.fullmatch(comment):
            impedances += comment.split()
        elif comment:
            impedances = None
            if not contents.data:
                contents.comments.append(comment)
    return contents


def _after_keyword(
    name: str, value: str, line: int, contents: _Contents, section: list[_Row] | None
) -> list[_Row] | None:
    """Take in a keyword, and say where the lines after it belong; None skips them."""
    if name in ("network data", "end information"):
        return contents.data
    if name == "begin information" or section is None:
        return None
    if name == "noise data":
        return contents.noise
    contents.header.take_keyword(name, value, line)
    return section


def _tidied(rows: list[_Row], options: OptionLine) -> list[_Row]:
    """The rows with decimal points, and spaces between the numbers."""
    has_points = any("." in row.text for row in rows)
    return [row if _NUMBERS.fullmatch(row.text) else _respelled(row, options, has_points) for row in rows]


def _respelled(row: _Row, options: OptionLine, has_points: bool) -> _Row:
    text = re.sub(r"(?<=\d)[dD](?=[-+]?\d)", "e", row.text.replace(";", " "))
    text = text.replace(",", "." if not has_points and _DECIMAL_COMMAS.fullmatch(text) else " ")
    if options.form == "db":  # a magnitude of zero, followed by its angle
        text = re.sub(r"(?i)(?<=\s)-inf(?=\s)", "-999", text)
    _check_numbers(respelled := _Row(row.line, text))
    return respelled


def _check_numbers(row: _Row) -> None:
    for word in row.text.split() or [row.text]:
        try:
            float(word if _NUMBERS.fullmatch(word) else "")  # float() also takes nan, 1_0 and other scripts' digits
        except ValueError:
            problem = f"{excerpt(word)} is not a number. Correct it, or begin the line with ! if it is a comment."
            raise FileFault(problem, row.line) from None


def _ports_from_width(row: _Row) -> int:
    if (ports := {3: 1, 9: 2}.get(len(row.text.split()))) is None:
        raise FileFault("the number of ports cannot be told. End the file's name in .s1p, .s2p or the like.", row.line)
    return ports


def _records(rows: list[_Row], header: Header, ports: int) -> tuple[list[_Row], list[_Row]]:
    """One row for each frequency, however its numbers were wrapped; and version 1's noise rows."""
    is_full = header.keywords.get("matrix format", "full") == "full"
    width = 1 + (2 * ports * ports if is_full else ports * (ports + 1))
    records: list[_Row] = []
    words: list[str] = []
    start = 0
    for index, row in enumerate(rows):
        more = row.text.split()
        if not words:
            if (
                len(more) == _NOISE_COLUMNS
                and header.is_version_1
                and ports == 2
                and records
                and _is_noise(rows, index)
            ):
                return records, rows[index:]
            start = row.line
        elif header.is_version_1 and len(more) % 2:  # only a frequency's first line has an odd count
            break
        words += more
        if len(words) > width:
            break
        if len(words) == width:
            records.append(row if start == row.line else _Row(start, " ".join(words)))
            words = []
            check_points(len(records))
    if words:
        raise FileFault(
            f"this frequency has {len(words)} numbers, and a {ports}-port needs {width}. The file is cut off, "
            "damaged or misnamed: complete or remove the line, or export it again.",
            start,
        )
    return records, []


def _is_noise(rows: list[_Row], index: int) -> bool:
    """Noise rows are short, and begin again at a frequency that the S-parameters have reached."""
    words = rows[index].text.split()
    if any(len(row.text.split()) != _NOISE_COLUMNS for row in rows[index : index + 2]):
        return False
    if index < len(rows) - 1:
        return True
    known = [float(row.text.split()[0]) for row in rows[:index] if len(row.text.split()) % 2]
    return min(known) <= float(words[0]) <= max(known)


def _check_counts(header: Header, points: int, noise_points: int) -> None:
    for keyword, found in (("number of frequencies", points), ("number of noise frequencies", noise_points)):
        if header.count(keyword) not in (None, found):
            raise FileFault(
                f"[{keyword.title()}] says {header.count(keyword)}, but there are {found}. If the file is not cut "
                "off, correct that number."
            )


def _unpacked(records: list[_Row], header: Header, options: OptionLine, ports: int) -> tuple[Complexes, Complexes]:
    """The matrices, and the reference of each row and port."""
    references = header.references or list(options.reference)
    if len(references) != ports and (header.references or len(references) != 1):
        raise FileFault(f"it gives {len(references)} reference impedances for {ports} ports. Give one for each.")
    layout = header.keywords.get("matrix format", "full")
    order = header.keywords.get("two-port data order", "21_12") if layout == "full" else "12_21"
    modes = header.keywords.get("mixed-mode order")
    head = ["[Version] 2.0", f"# Hz S {options.form} R 1", f"[Number of Ports] {ports}"]
    head += [f"[Two-Port Data Order] {order}", f"[Matrix Format] {layout}"]
    head += [] if modes is None else [f"[Mixed-Mode Order] {modes}"]
    stream = io.StringIO("\n".join([*head, "[Network Data]", *(record.text for record in records)]))
    stream.name = "tidied.ts"
    try:
        parsed = skrf.io.Touchstone(stream)
    except (IndexError, TypeError, ValueError):
        for record in records:
            _check_numbers(record)
        raise FileFault("its [Mixed-Mode Order] does not fit its ports. Export single-ended data.") from None
    return parsed.s, parsed.z0 * np.array(references, np.complex128)


def _hfss_references(contents: _Contents, points: int, ports: int) -> tuple[Complexes, str]:
    """HFSS writes each frequency's port impedances in comments, and means travelling waves by default."""
    try:
        numbers = [[float(word.replace(",", ".")) for word in words] for words in contents.port_impedances]
        z0 = np.array(numbers).view(np.complex128).reshape(points, -1)
        if len(numbers) != points or z0.shape[1] not in (ports, ports * ports):
            raise ValueError
    except ValueError:
        raise FileFault(
            "its '! Port Impedance' comments do not give one impedance for each port and frequency. "
            "Export it renormalized to 50 ohm."
        ) from None
    named = re.search(r"S-parameter uses the (power|pseudo|traveling) definition", "\n".join(contents.comments))
    return z0 if z0.shape[1] == ports else z0[:, :: ports + 1], named[1] if named else "traveling"


def _attach_noise(network: skrf.Network, rows: list[_Row], header: Header, options: OptionLine) -> None:
    """The best source reflection refers to the option line's resistance, as does version 1's Rn."""
    table = {}
    for row in rows:
        words = row.text.split()
        numbers = [in_hertz(words[0], options.exponent), *map(float, words[1:])]
        fits = len(numbers) == _NOISE_COLUMNS and network.nports == 2 and np.isfinite(numbers).all()
        if not (fits and min(numbers[0], numbers[1], numbers[4]) >= 0 and numbers[1] < 300 and abs(numbers[2]) < 1):
            raise FileFault(
                "this is not a two-port's noise data: frequency, least noise figure in dB, the best source "
                "reflection's size (under 1) and angle, and Rn. Correct or remove the line.",
                row.line,
            )
        table[numbers[0]] = numbers
    frequency, least_db, size, degrees, rn = np.array(sorted(table.values())).T
    resistance, own = options.reference[0].real, network.z0[0, 0]
    best = size * np.exp(1j * np.radians(degrees))
    z_best = resistance * (1 + best) / (1 - best)
    grid = skrf.Frequency.from_f(frequency, unit="Hz")
    network.set_noise_a(
        grid, least_db, (z_best - own) / (z_best + own), rn * (resistance if header.is_version_1 else 1)
    )
