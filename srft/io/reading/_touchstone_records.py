"""Gather Touchstone's rows of data into records, and find where the noise data of version 1 begin.

A record holds all the numbers of one frequency, which the file may have wrapped over several rows. The width of a row
or a record is its count of numbers.
"""

from srft.io._text import FileFault
from srft.io.reading._noise import NOISE_ROW_WIDTH
from srft.io.reading._sweep import Row, check_point_count
from srft.io.reading._touchstone_header import Header
from srft.io.reading._touchstone_lines import NUMBER_CHARACTERS, check_numbers

ONE_PORT_WIDTH = 3
ONE_PATH_WIDTH = 5  # the frequency, S11 and S21
_TWO_PORT_WIDTH = 9
# For each usual width of a row: the ports that it is read as, and what an error calls it.
_USUAL_ROWS = {
    ONE_PORT_WIDTH: (1, "a one-port"),
    ONE_PATH_WIDTH: (1, "S11 and S21"),
    _TWO_PORT_WIDTH: (2, "a two-port"),
}
_SAMPLED_NOISE_ROWS = 8
_WIDEST_DAMAGED_NOISE_ROW = NOISE_ROW_WIDTH + 2


def ports_from_width(row: Row) -> int:
    """Tell the number of ports from a row of data, for a file that says it neither in its name nor by a keyword."""
    width = _width(row)
    if width == ONE_PORT_WIDTH:
        return 1
    if width == _TWO_PORT_WIDTH:
        return 2
    raise FileFault("the number of ports cannot be told. End the file's name in .s1p, .s2p or the like.", row.line)


def gather_records(rows: list[Row], header: Header, port_count: int) -> tuple[list[Row], list[Row]]:
    """Return a record for each frequency, as one row on the line where it began; and version 1's noise rows."""
    entry_count = port_count**2 if header.matrix_format == "full" else port_count * (port_count + 1) // 2
    width = 1 + 2 * entry_count
    is_version_1 = header.is_version_1
    may_have_noise = port_count == 2 and is_version_1
    records: list[Row] = []
    gathered: list[str] = []  # the numbers of the record that has begun
    first_line = 0  # of that record
    for index, row in enumerate(rows):
        words = row.text.split()
        if may_have_noise and records and not gathered and len(words) < width and _starts_noise(rows, index, records):
            _check_only_noise(rows[index:], width)
            return records, rows[index:]
        if not NUMBER_CHARACTERS.fullmatch(row.text):
            check_numbers(row)
        if not gathered:
            first_line = row.line
        elif is_version_1 and len(words) % 2 == 1:  # only the first row of a record has an odd width
            break
        gathered += words
        if len(gathered) > width:
            break
        if len(gathered) == width:
            records.append(row if first_line == row.line else Row(first_line, " ".join(gathered)))
            gathered = []
            check_point_count(len(records))
    if gathered:
        _refuse_other_port_count(rows, header, port_count, first_line)
        raise FileFault(
            f"this frequency has {len(gathered)} numbers, and a {port_count}-port needs {width}. The file is cut off, "
            "damaged or misnamed: complete or remove the line, or export it again.",
            first_line,
        )
    return records, []


def _width(row: Row) -> int:
    return len(row.text.split())


def _refuse_other_port_count(rows: list[Row], header: Header, port_count: int, line: int) -> None:
    """Refuse rows that all have the width of another number of ports, and say how to mend that."""
    width = _width(rows[0])
    if len(rows) < 2 or width not in _USUAL_ROWS or any(_width(row) != width for row in rows):
        return
    fitting_count, content = _USUAL_ROWS[width]
    if fitting_count == port_count:
        return
    advice = f"End its name in .s{fitting_count}p" if header.is_version_1 else "Correct [Number of Ports]"
    problem = f"its rows have the {width} numbers of {content}, not those of a {port_count}-port."
    raise FileFault(f"{problem} {advice}.", line)


def _starts_noise(rows: list[Row], index: int, records: list[Row]) -> bool:
    """Tell whether the short row `rows[index]` begins the noise data, rather than being wrapped or cut off.

    Noise rows have five numbers, and mostly begin again at a frequency that the records so far have reached.
    """
    widths = [_width(row) for row in rows[index : index + _SAMPLED_NOISE_ROWS]]
    if widths[:2] == [NOISE_ROW_WIDTH, NOISE_ROW_WIDTH]:
        return True
    are_records_wrapped = records[0] is not rows[0]  # then the S-parameters have short rows too
    if are_records_wrapped or NOISE_ROW_WIDTH not in widths or max(widths) > _WIDEST_DAMAGED_NOISE_ROW:
        return False
    is_last_row = len(widths) == 1
    earlier_frequencies = [float(record.text.split(None, 1)[0]) for record in records]
    try:
        frequency = float(rows[index].text.split()[0])
    except ValueError:
        return not is_last_row
    if is_last_row:
        return min(earlier_frequencies) <= frequency <= max(earlier_frequencies)
    return frequency <= max(earlier_frequencies)


def _check_only_noise(noise_rows: list[Row], record_width: int) -> None:
    """Refuse a full record among what was taken for noise rows."""
    for row in noise_rows:
        if _width(row) == record_width:
            problem = f"S-parameters go on here, after the short rows from line {noise_rows[0].line}."
            raise FileFault(f"{problem} Complete or remove those.", row.line)
