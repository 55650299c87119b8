"""Touchstone 1 and 2.

The lines are checked and tidied here, so that a fault can name its line. scikit-rf's reader then
unpacks them into matrices. It is told that they are S-parameters at rising frequencies, which keeps
clear of its handling of normalized Y and of rows out of order; both are dealt with afterwards.
"""

import io
import re
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import skrf

from srft._arrays import Complexes
from srft.io._text import FileFault, excerpt
from srft.io.reading._mixed_mode import check_order, mode_words
from srft.io.reading._noise import NOISE_COLUMNS, attach_noise
from srft.io.reading._sweep import Row, Sweep, check_points, in_hertz, likely_unit
from srft.io.reading._touchstone_header import EXAMPLE, Header, OptionLine, checked_ports

_NUMBERS = re.compile(r"[-+0-9.eE\s]*")
_DECIMAL_COMMAS = re.compile(r"(?:\s*+[-+]?\d*+(?:,\d++)?+(?:[eE][-+]?\d++)?+(?=\s|$))*+\s*")
_KEYWORD = re.compile(r"\[([^\]]{1,60})\](.*)")
_HIGHEST_WITHOUT_UNIT = 1e13
_ONE_PATH_WIDTH = 5
_PORTS_BY_WIDTH = {3: 1, _ONE_PATH_WIDTH: 1, 9: 2}


@dataclass
class _Contents:
    header: Header
    data: list[Row] = field(default_factory=list)
    noise: list[Row] = field(default_factory=list)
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


def read_touchstone(lines: list[str], named_ports: int | None, warnings: list[FileFault]) -> skrf.Network:
    contents = _sorted_out(lines, Header(None if named_ports is None else checked_ports(named_ports)))
    options = contents.header.options
    if options is None:
        raise FileFault(
            "the option line is missing, so the frequency unit and the meaning of the numbers are unknown. "
            + _option_line_advice(contents),
            contents.data[0].line if contents.data else None,
        )
    if not contents.data:
        raise FileFault("it has a header but no data. Export it again.")
    rows, noise = _tidied(contents.data, options), _tidied(contents.noise, options)
    if options.parameter == "s" and _has_transmission_too(contents):
        for row in rows:
            _check_numbers(row)
        rows = [Row(row.line, " ".join(row.text.split()[:3])) for row in rows]
    try:
        network, unmarked_noise = _network(contents, options, rows, len(noise))
    except ValueError:  # something like 1.2.3; looking for that beforehand would parse every number twice
        for row in rows:
            _check_numbers(row)
        raise
    warnings += attach_noise(network, unmarked_noise + noise, options, contents.header.is_version_1)
    return network


def _option_line_advice(contents: _Contents) -> str:
    for comment in contents.comments:
        with suppress(FileFault):
            if OptionLine.parse(comment := comment.strip("!# \t"), 0).unit and len(comment.split()) > 2:
                return f"If the comment is right, put {excerpt('# ' + ' '.join(comment.split()))} above the data."
    try:
        rows = [row.text.split() for row in _tidied(contents.data, OptionLine())]
        numbers = np.array([words[:3] for words in rows if len(words) == len(rows[0])], float)
        frequency, first, second = numbers.T
    except ValueError:
        return f"Put one like {EXAMPLE} above the data."
    if np.abs(second).max() <= 1.1:
        form, meaning = "RI", "real and imaginary parts"
    elif first.min() < 0:
        form, meaning = "DB", "dB and degrees"
    else:
        form, meaning = "MA", "magnitudes and degrees"
    unit = likely_unit(frequency[0])
    return f"If they are {unit}, and S at 50 ohm as {meaning}, put '# {unit} S {form} R 50' above the data."


def _has_transmission_too(contents: _Contents) -> bool:
    """Whether each row has S21 after S11, which is how PicoVNA saves a one-path measurement."""
    if not contents.header.is_version_1 or contents.header.ports not in (None, 1):
        return False
    # Where commas part the cells and mark the decimals too, three numbers look like five.
    return all(
        len(row.text.replace("," if "." in row.text else " ", " ").split()) == _ONE_PATH_WIDTH for row in contents.data
    )


def _network(
    contents: _Contents, options: OptionLine, rows: list[Row], marked_noise: int
) -> tuple[skrf.Network, list[Row]]:
    """The network, and the noise rows that follow it in version 1."""
    header = contents.header
    ports = header.ports or _ports_from_width(rows[0])
    if ports <= 2 and header.is_version_1:
        check_points(len(rows) // ports)
    if options.parameter in "gh" and ports != 2:
        raise FileFault(f"{options.parameter.upper()}-parameters need two ports. Correct the option line.")
    records, noise = _records(rows, header, ports)
    _check_counts(header, len(records), len(noise) + marked_noise)

    frequency = np.array([in_hertz(record.text.split(None, 1)[0], options.exponent) for record in records])
    if options.unit is None and frequency.max() > _HIGHEST_WITHOUT_UNIT:
        unit = likely_unit(frequency.min() / 1e9)
        raise FileFault(f"the option line names no unit, and GHz is absurd here. If it is {unit}, put that after #.")
    matrices, z0, modes = _unpacked(records, header, options, ports)
    waves = "power"
    if contents.port_impedances:
        z0, waves = _hfss_references(contents, len(records), ports)
    numbers = np.array([record.line for record in records])
    network = Sweep(numbers, frequency, matrices, z0, options.parameter, header.is_version_1, waves).network()
    network.comments = "\n".join(contents.comments)
    network.port_modes = modes
    return network, noise


def _sorted_out(lines: list[str], header: Header) -> _Contents:
    contents = _Contents(header)
    section: list[Row] | None = contents.data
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
            elif header.continues_modes(text):
                header.modes += mode_words(text)
            elif header.awaits_references:
                header.take_references(text, number)
            elif text.strip(",; \t"):
                section.append(Row(number, text))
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
    name: str, value: str, line: int, contents: _Contents, section: list[Row] | None
) -> list[Row] | None:
    """Take in a keyword, and say where the lines after it belong; None skips them."""
    if name in ("network data", "end information"):
        return contents.data
    if name == "begin information" or section is None:
        return None
    if name == "noise data":
        return contents.noise
    contents.header.take_keyword(name, value, line)
    return section


def _tidied(rows: list[Row], options: OptionLine) -> list[Row]:
    """The rows with decimal points, and spaces between the numbers."""
    has_points = any("." in row.text for row in rows)
    return [row if _NUMBERS.fullmatch(row.text) else _respelled(row, options, has_points) for row in rows]


def _respelled(row: Row, options: OptionLine, has_points: bool) -> Row:
    text = re.sub(r"(?<=\d)[dD](?=[-+]?\d)", "e", row.text.replace(";", " "))
    text = text.replace(",", "." if not has_points and _DECIMAL_COMMAS.fullmatch(text) else " ")
    if options.form == "db":  # a magnitude of zero, followed by its angle
        text = re.sub(r"(?i)(?<=\s)-inf(?=\s)", "-999", text)
    return Row(row.line, text if text.strip() else row.text)


def _check_numbers(row: Row) -> None:
    for word in row.text.split() or [row.text]:
        try:
            float(word if _NUMBERS.fullmatch(word) else "")  # float() also takes nan, 1_0 and other scripts' digits
        except ValueError:
            problem = f"{excerpt(word)} is not a number. Correct it, or begin the line with ! if it is a comment."
            raise FileFault(problem, row.line) from None


def _ports_from_width(row: Row) -> int:
    if (ports := {3: 1, 9: 2}.get(len(row.text.split()))) is None:
        raise FileFault("the number of ports cannot be told. End the file's name in .s1p, .s2p or the like.", row.line)
    return ports


def _records(rows: list[Row], header: Header, ports: int) -> tuple[list[Row], list[Row]]:
    """One row for each frequency, however its numbers were wrapped; and version 1's noise rows."""
    is_full = header.keywords.get("matrix format", "full") == "full"
    width = 1 + (2 * ports * ports if is_full else ports * (ports + 1))
    records: list[Row] = []
    words: list[str] = []
    start, may_have_noise = 0, ports == 2 and header.is_version_1
    for index, row in enumerate(rows):
        more = row.text.split()
        if may_have_noise and records and not words and len(more) < width and _is_noise(rows, index, records):
            return records, _noise_rows(rows[index:], width)
        if not _NUMBERS.fullmatch(row.text):
            _check_numbers(row)
        if not words:
            start = row.line
        elif header.is_version_1 and len(more) % 2:  # only a frequency's first line has an odd count
            break
        words += more
        if len(words) > width:
            break
        if len(words) == width:
            records.append(row if start == row.line else Row(start, " ".join(words)))
            words = []
            check_points(len(records))
    if words:
        _check_name(rows, header, ports, start)
        raise FileFault(
            f"this frequency has {len(words)} numbers, and a {ports}-port needs {width}. The file is cut off, "
            "damaged or misnamed: complete or remove the line, or export it again.",
            start,
        )
    return records, []


def _check_name(rows: list[Row], header: Header, ports: int, line: int) -> None:
    """Refuse rows that all have the width of another number of ports."""
    widths = {len(row.text.split()) for row in rows}
    width = widths.pop()
    fitting = _PORTS_BY_WIDTH.get(width, ports)
    if widths or len(rows) < 2 or fitting == ports:
        return
    what = "S11 and S21" if width == _ONE_PATH_WIDTH else "a one-port" if fitting == 1 else "a two-port"
    way_out = f"End its name in .s{fitting}p" if header.is_version_1 else "Correct [Number of Ports]"
    raise FileFault(f"its rows have the {width} numbers of {what}, not those of a {ports}-port. {way_out}.", line)


def _is_noise(rows: list[Row], index: int, records: list[Row]) -> bool:
    """Noise rows are short, and mostly begin again at a frequency that the S-parameters have reached."""
    counts = [len(row.text.split()) for row in rows[index : index + 8]]
    if counts[:2] == [NOISE_COLUMNS] * 2:
        return True
    if NOISE_COLUMNS not in counts or max(counts) > NOISE_COLUMNS + 2 or records[0] is not rows[0]:
        return False  # the last means that the S-parameters are wrapped, and so have short rows too
    known = [float(record.text.split(None, 1)[0]) for record in records]
    try:
        frequency = float(rows[index].text.split()[0])
    except ValueError:
        return len(counts) > 1
    if len(counts) == 1:
        return min(known) <= frequency <= max(known)
    return frequency <= max(known)


def _noise_rows(rows: list[Row], width: int) -> list[Row]:
    if stray := next((row for row in rows if len(row.text.split()) == width), None):
        raise FileFault(
            f"S-parameters go on here, after the short rows from line {rows[0].line}. Complete or remove those.",
            stray.line,
        )
    return rows


def _check_counts(header: Header, points: int, noise_points: int) -> None:
    for keyword, found in (("number of frequencies", points), ("number of noise frequencies", noise_points)):
        if header.count(keyword) not in (None, found):
            raise FileFault(
                f"[{keyword.title()}] says {header.count(keyword)}, but there are {found}. If the file is not cut "
                "off, correct that number."
            )


def _unpacked(
    records: list[Row], header: Header, options: OptionLine, ports: int
) -> tuple[Complexes, Complexes, np.ndarray]:
    """The matrices, the reference of each row and port, and the mode of each port."""
    references = header.references or list(options.reference)
    if len(references) != ports and (header.references or len(references) != 1):
        raise FileFault(f"it gives {len(references)} reference impedances for {ports} ports. Give one for each.")
    layout = header.keywords.get("matrix format", "full")
    order = header.keywords.get("two-port data order", "21_12") if layout == "full" else "12_21"
    head = ["[Version] 2.0", f"# Hz S {options.form} R 1", f"[Number of Ports] {ports}"]
    head += [f"[Two-Port Data Order] {order}", f"[Matrix Format] {layout}"]
    if header.modes_line is not None:
        check_order(header.modes, references * (ports // len(references)), options.parameter, header.modes_line)
        head += [f"[Mixed-Mode Order] {' '.join(header.modes)}"]
    stream = io.StringIO("\n".join([*head, "[Network Data]", *(record.text for record in records)]))
    stream.name = "tidied.ts"
    parsed = skrf.io.Touchstone(stream)
    return parsed.s, parsed.z0 * np.array(references, np.complex128), parsed.port_modes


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
