"""Sort the lines of a Touchstone file into its header, data, noise data and comments, and tidy their numbers."""

import re
from dataclasses import dataclass, field

from srft.io._text import FileFault, excerpt
from srft.io.reading._mixed_mode import split_modes
from srft.io.reading._sweep import Row
from srft.io.reading._touchstone_header import Header, OptionLine

# Text with nothing but the characters of numbers, and spaces: "1e9 0.2 -0.35". It is quick, and lets "1.2.3" pass.
NUMBER_CHARACTERS = re.compile(r"[-+0-9.eE\s]*")
# A row in which spaces part the numbers, and every comma can be a decimal mark: "1,5e9 0,2 -0,35".
_ROW_WITH_DECIMAL_COMMAS = re.compile(r"(?:\s*+[-+]?\d*+(?:,\d++)?+(?:[eE][-+]?\d++)?+(?=\s|$))*+\s*")
# Fortran's letter for an exponent: "D" in "1.5D+09".
_FORTRAN_EXPONENT = re.compile(r"(?<=\d)[dD](?=[-+]?\d)")
# A magnitude of zero in dB, with its angle after it: "-inf" in "1e9 -inf 0".
_MINUS_INFINITY = re.compile(r"(?i)(?<=\s)-inf(?=\s)")
# A keyword of version 2 and its value: "[Number of Ports] 2".
_KEYWORD_LINE = re.compile(r"\[(?P<name>[^\]]{1,60})\](?P<value>.*)")
# HFSS's comment after the data of each frequency, with its numbers captured: " Port Impedance 49.9 -0.1".
_PORT_IMPEDANCE_COMMENT = re.compile(r"\s*port impedance\s*([-+.\d].*)", re.I)

_DB_OF_ZERO = "-999"  # in place of minus infinity


@dataclass
class Contents:
    """The lines of a Touchstone file, sorted by what they hold."""

    header: Header
    data: list[Row] = field(default_factory=list)  # in version 1, with the noise rows at the end
    noise: list[Row] = field(default_factory=list)  # the rows after [Noise Data]
    comments: list[str] = field(default_factory=list)  # those above the data
    port_impedances: list[list[str]] = field(default_factory=list)  # from HFSS, the numbers for each frequency


def sort_lines(lines: list[str], port_count: int | None) -> Contents:
    """Sort a file's lines. `port_count` is what its name says, if anything."""
    contents = Contents(Header(port_count))
    section: list[Row] | None = contents.data  # where rows of numbers go; None inside an information block
    open_impedances = None  # the numbers of a "! Port Impedance" that the next comment may go on with
    for line_number, line in enumerate(lines, 1):
        text, _, comment = line.partition("!")
        text = text.strip()
        if text:
            open_impedances = None
            keyword = _KEYWORD_LINE.fullmatch(text) if text[0] == "[" else None
            if keyword:
                name = " ".join(keyword["name"].lower().replace("_", " ").split())
                if name == "end":
                    break
                section = _take_keyword(name, keyword["value"].strip().lower(), line_number, contents, section)
            elif section is not None:
                _take_line(text, line_number, contents.header, section)
        if comment:
            open_impedances = _take_comment(comment, contents, open_impedances)
    return contents


def tidy_rows(rows: list[Row], option_line: OptionLine) -> list[Row]:
    """Rewrite the rows with decimal points, and with spaces between their numbers."""
    has_points = any("." in row.text for row in rows)
    return [row if NUMBER_CHARACTERS.fullmatch(row.text) else _respell(row, option_line, has_points) for row in rows]


def check_numbers(row: Row) -> None:
    """Refuse a row in which some word is no number."""
    for word in row.text.split() or [row.text]:
        if not _is_number(word):
            problem = f"{excerpt(word)} is not a number. Correct it, or begin the line with ! if it is a comment."
            raise FileFault(problem, row.line) from None


def _is_number(word: str) -> bool:
    if not NUMBER_CHARACTERS.fullmatch(word):  # float() would also take nan, 1_0 and other scripts' digits
        return False
    try:
        float(word)
    except ValueError:
        return False
    return True


def _take_keyword(name: str, value: str, line: int, contents: Contents, section: list[Row] | None) -> list[Row] | None:
    """Take in a keyword, and return the list to which the rows after it belong; None if they are to be skipped."""
    if name in ("network data", "end information"):
        return contents.data
    if name == "begin information" or section is None:
        return None
    if name == "noise data":
        return contents.noise
    contents.header.add_keyword(name, value, line)
    return section


def _take_line(text: str, line: int, header: Header, section: list[Row]) -> None:
    """Take in a line without a keyword: an option line, more of the keyword before it, or a row of the section."""
    if text[0] == "#":
        header.add_option_line(text, line)
    elif header.continues_modes(text):
        header.modes += split_modes(text)
    elif header.awaits_references:
        header.add_references(text, line)
    elif text.strip(",; \t"):
        section.append(Row(line, text))


def _take_comment(comment: str, contents: Contents, open_impedances: list[str] | None) -> list[str] | None:
    """Take in a comment, and return the list of port impedances that the next comment may go on with, if any."""
    if not contents.data:
        contents.comments.append(comment)
        return None
    port_impedance = _PORT_IMPEDANCE_COMMENT.match(comment)
    if port_impedance:
        contents.port_impedances.append(port_impedance[1].split())
        return contents.port_impedances[-1]
    if open_impedances is not None and comment.strip() and NUMBER_CHARACTERS.fullmatch(comment):
        open_impedances.extend(comment.split())
        return open_impedances
    return None


def _respell(row: Row, option_line: OptionLine, file_has_points: bool) -> Row:
    """Rewrite a row's semicolons, commas, Fortran exponents and -inf dB as plain Touchstone has them."""
    text = _FORTRAN_EXPONENT.sub("e", row.text.replace(";", " "))
    commas_mark_decimals = not file_has_points and _ROW_WITH_DECIMAL_COMMAS.fullmatch(text)
    text = text.replace(",", "." if commas_mark_decimals else " ")
    if option_line.form == "db":
        text = _MINUS_INFINITY.sub(_DB_OF_ZERO, text)
    return Row(row.line, text if text.strip() else row.text)
