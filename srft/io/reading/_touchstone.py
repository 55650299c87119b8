"""Read Touchstone 1 and 2.

The lines are first checked and tidied, so that a fault can name its line, and gathered into a record for each
frequency. scikit-rf's reader then unpacks the records into matrices. It is told that they are S-parameters, which keeps
clear of its handling of normalized Y and of rows out of order; both are dealt with afterwards.
"""

import io
import re
from typing import NamedTuple

import numpy as np
import skrf
from numpy.typing import NDArray

from srft._arrays import Complexes, Floats
from srft.io._text import FileFault, excerpt
from srft.io.reading._mixed_mode import check_mode_order
from srft.io.reading._noise import attach_noise
from srft.io.reading._sweep import Row, Sweep, check_point_count, in_hertz, likely_frequency_unit
from srft.io.reading._touchstone_header import EXAMPLE_OPTION_LINE, Header, OptionLine, checked_port_count
from srft.io.reading._touchstone_lines import Contents, check_numbers, sort_lines, tidy_rows
from srft.io.reading._touchstone_records import ONE_PATH_WIDTH, ONE_PORT_WIDTH, gather_records, ports_from_width

# A Touchstone ending anywhere in a name, with its ports captured: ".s2p" in "fet.s2p" or "fet.s2p.txt".
_TOUCHSTONE_ENDING = re.compile(r"\.[ghsyz]([0-9]{1,6})p(?![a-z0-9])")
# scikit-rf's comment on which waves it means: "S-parameter uses the power definition".
_WAVE_DEFINITION = re.compile(r"S-parameter uses the (power|pseudo|traveling) definition")

_HIGHEST_FREQUENCY_WITHOUT_UNIT = 1e13  # Hz
_LARGEST_IMAGINARY_PART = 1.1  # of a reflection; a larger second number must be an angle


class _Unpacked(NamedTuple):
    matrices: Complexes  # (records, ports, ports)
    z0: Complexes  # (records, ports)
    port_modes: NDArray[np.str_]  # "S", "D" or "C" for each port


def ports_in_name(name: str) -> int | None:
    """Return the number of ports that a file's name states, or None."""
    port_counts = _TOUCHSTONE_ENDING.findall(name.lower())
    return int(port_counts[-1]) if port_counts else None


def has_touchstone_header(lines: list[str]) -> bool:
    """Tell whether the first thing besides comments is [Version], or an option line that says something."""
    without_comments = (line.partition("!")[0].strip() for line in lines)
    first = next((text for text in without_comments if text), "")
    if first.lower().startswith("[version]"):
        return True
    if not first.startswith("#") or first == "#" or first.count("#") > 1:
        return False
    return _try_option_line(first) is not None


def read_touchstone(lines: list[str], named_port_count: int | None, warnings: list[FileFault]) -> skrf.Network:
    """Read a file's network with its noise data. `named_port_count` is what the file's name says, if anything."""
    if named_port_count is not None:
        checked_port_count(named_port_count)
    contents = sort_lines(lines, named_port_count)
    option_line = contents.header.option_line
    if option_line is None:
        raise FileFault(
            "the option line is missing, so the frequency unit and the meaning of the numbers are unknown. "
            + _suggest_option_line(contents),
            contents.data[0].line if contents.data else None,
        )
    if not contents.data:
        raise FileFault("it has a header but no data. Export it again.")

    rows = tidy_rows(contents.data, option_line)
    if option_line.parameter == "s" and _is_one_path_measurement(contents):
        rows = [_without_transmission(row) for row in rows]
    try:
        network, trailing_noise_rows = _read_network_data(contents, option_line, rows)
    except ValueError:  # something like 1.2.3; looking for that beforehand would parse every number twice
        for row in rows:
            check_numbers(row)
        raise
    noise_rows = trailing_noise_rows + tidy_rows(contents.noise, option_line)
    warnings += attach_noise(network, noise_rows, option_line, is_rn_normalized=contents.header.is_version_1)
    return network


def _try_option_line(text: str) -> OptionLine | None:
    try:
        return OptionLine.parse(text, 0)
    except FileFault:
        return None


def _suggest_option_line(contents: Contents) -> str:
    """Advise which option line a file lacks: one that was commented out, or else one that fits the numbers."""
    for comment in contents.comments:
        text = comment.strip("!# \t")
        option_line = _try_option_line(text)
        if option_line and option_line.unit and len(text.split()) > 2:
            suggestion = "# " + " ".join(text.split())
            return f"If the comment is right, put {excerpt(suggestion)} above the data."

    rows = [row.text.split() for row in tidy_rows(contents.data, OptionLine())]
    try:
        numbers = np.array([words[:ONE_PORT_WIDTH] for words in rows if len(words) == len(rows[0])], float)
        frequency, first_of_s11, second_of_s11 = numbers.T
    except ValueError:
        return f"Put one like {EXAMPLE_OPTION_LINE} above the data."
    if np.abs(second_of_s11).max() <= _LARGEST_IMAGINARY_PART:
        form = "RI"
    elif first_of_s11.min() < 0:
        form = "DB"
    else:
        form = "MA"
    meaning = {"RI": "real and imaginary parts", "DB": "dB and degrees", "MA": "magnitudes and degrees"}[form]
    unit = likely_frequency_unit(frequency[0])
    return f"If they are {unit}, and S at 50 ohm as {meaning}, put '# {unit} S {form} R 50' above the data."


def _is_one_path_measurement(contents: Contents) -> bool:
    """Tell whether each row of a one-port's file has S21 after S11, which is how PicoVNA saves such a measurement."""
    if not contents.header.is_version_1 or contents.header.port_count not in (None, 1):
        return False
    for row in contents.data:
        # Commas part numbers only beside decimal points. Where they mark decimals too, three numbers look like five.
        text = row.text.replace(",", " ") if "." in row.text else row.text
        if len(text.split()) != ONE_PATH_WIDTH:
            return False
    return True


def _without_transmission(row: Row) -> Row:
    """Cut a row down to the frequency and S11, once all its words are known to be numbers."""
    check_numbers(row)
    return Row(row.line, " ".join(row.text.split()[:ONE_PORT_WIDTH]))


def _read_network_data(contents: Contents, option_line: OptionLine, rows: list[Row]) -> tuple[skrf.Network, list[Row]]:
    """Make the network of the tidied rows of data. Return it, and the noise rows that end those rows in version 1."""
    header = contents.header
    port_count = header.port_count or ports_from_width(rows[0])
    if port_count <= 2 and header.is_version_1:
        check_point_count(len(rows) // port_count)  # up to half of a two-port's rows may be noise data
    if option_line.parameter in ("g", "h") and port_count != 2:
        raise FileFault(f"{option_line.parameter.upper()}-parameters need two ports. Correct the option line.")
    records, trailing_noise_rows = gather_records(rows, header, port_count)
    header.check_count("number of frequencies", len(records))
    header.check_count("number of noise frequencies", len(trailing_noise_rows) + len(contents.noise))

    frequency = _read_frequencies(records, option_line)
    matrices, z0, port_modes = _unpack_records(records, header, option_line, port_count)
    waves = "power"
    if contents.port_impedances:
        z0 = _hfss_references(contents.port_impedances, len(records), port_count)
        waves = _hfss_waves(contents.comments)
    lines = np.array([record.line for record in records])
    sweep = Sweep(lines, frequency, matrices, z0, option_line.parameter, is_normalized=header.is_version_1, waves=waves)
    network = sweep.network()
    network.comments = "\n".join(contents.comments)
    network.port_modes = port_modes
    return network, trailing_noise_rows


def _read_frequencies(records: list[Row], option_line: OptionLine) -> Floats:
    """Read each record's frequency in Hz. The default unit, GHz, is refused where it cannot be meant."""
    exponent = option_line.exponent
    frequency = np.array([in_hertz(record.text.split(None, 1)[0], exponent) for record in records])
    if option_line.unit is None and frequency.max() > _HIGHEST_FREQUENCY_WITHOUT_UNIT:
        unit = likely_frequency_unit(frequency.min() / 1e9)
        raise FileFault(f"the option line names no unit, and GHz is absurd here. If it is {unit}, put that after #.")
    return frequency


def _unpack_records(records: list[Row], header: Header, option_line: OptionLine, port_count: int) -> _Unpacked:
    """Have scikit-rf unpack the records, under a tidy header that says how their numbers are arranged.

    That header states a reference of 1 ohm, so the z0 that comes back is the factor for each port's mode.
    """
    references = header.references or list(option_line.reference)
    is_one_for_all = not header.references and len(references) == 1  # which only the option line may give
    if len(references) != port_count and not is_one_for_all:
        raise FileFault(f"it gives {len(references)} reference impedances for {port_count} ports. Give one for each.")

    is_full = header.matrix_format == "full"
    two_port_order = header.keywords.get("two-port data order", "21_12") if is_full else "12_21"
    lines = [
        "[Version] 2.0",
        f"# Hz S {option_line.form} R 1",
        f"[Number of Ports] {port_count}",
        f"[Two-Port Data Order] {two_port_order}",
        f"[Matrix Format] {header.matrix_format}",
    ]
    if header.modes_line is not None:
        reference_of_each_port = references * port_count if is_one_for_all else references
        check_mode_order(header.modes, reference_of_each_port, option_line.parameter, header.modes_line)
        lines.append(f"[Mixed-Mode Order] {' '.join(header.modes)}")
    lines.append("[Network Data]")
    lines.extend(record.text for record in records)

    stream = io.StringIO("\n".join(lines))
    stream.name = "tidied.ts"
    parsed = skrf.io.Touchstone(stream)
    return _Unpacked(parsed.s, parsed.z0 * np.array(references, np.complex128), parsed.port_modes)


def _hfss_references(port_impedances: list[list[str]], point_count: int, port_count: int) -> Complexes:
    """Read the reference impedances (points, ports) that HFSS writes in a comment after each frequency.

    A comment has the real and the imaginary part for each port, or for a whole matrix whose diagonal they are.
    """
    fault = FileFault(
        "its '! Port Impedance' comments do not give one impedance for each port and frequency. "
        "Export it renormalized to 50 ohm."
    )
    if len(port_impedances) != point_count:
        raise fault
    try:
        numbers = [[float(word.replace(",", ".")) for word in words] for words in port_impedances]
        z0 = np.array(numbers).view(np.complex128)
    except ValueError:
        raise fault from None
    if z0.shape[1] == port_count:
        return z0
    if z0.shape[1] == port_count**2:
        return z0[:, :: port_count + 1]
    raise fault


def _hfss_waves(comments: list[str]) -> str:
    """Tell which waves go with HFSS's port impedances: travelling ones, unless a comment names others."""
    definition = _WAVE_DEFINITION.search("\n".join(comments))
    return definition[1] if definition else "traveling"
