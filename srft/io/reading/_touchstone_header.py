"""Parse Touchstone's option line, and the keywords of version 2."""

import re
from dataclasses import dataclass, field

from srft.io._quantities import HERTZ_EXPONENTS, parse_impedance
from srft.io._text import FileFault, excerpt
from srft.io.reading._mixed_mode import split_modes
from srft.io.reading._sweep import MOST_PORTS, check_point_count

EXAMPLE_OPTION_LINE = "'# MHz S RI R 50'"

# The field of an `OptionLine` that each word sets.
_FIELD_OF_WORD = {
    **dict.fromkeys(HERTZ_EXPONENTS, "unit"),
    **dict.fromkeys(("s", "y", "z", "h", "g"), "parameter"),
    **dict.fromkeys(("ri", "ma", "db"), "form"),
}
_KEYWORD_CHOICES = {
    "version": ("1.0", "1.1", "2.0", "2.1", "2"),
    "two-port data order": ("12_21", "21_12"),
    "matrix format": ("full", "lower", "upper"),
}
# An R with no space before its impedance: "r" in "r50", "r=" in "r=50".
_R_WITHOUT_SPACE = re.compile(r"\br=?(?=[\d(])")
# The value of a keyword that counts something: "201".
_COUNT = re.compile(r"[0-9]{1,12}")


@dataclass(frozen=True)
class OptionLine:
    """A line like `# MHz S RI R 50`, in lower case. The defaults are the standard's."""

    unit: str | None = None  # of the frequency; None means GHz
    parameter: str = "s"
    form: str = "ma"  # of a complex number: "ri", "ma" or "db"
    reference: tuple[complex, ...] = (50,)  # ohms, for all ports or for each

    @classmethod
    def parse(cls, text: str, line: int) -> "OptionLine":
        """Read an option line, whose fields may come in any order or be left out."""
        fields: dict[str, str] = {}
        references = []
        is_after_r = False
        for word in _R_WITHOUT_SPACE.sub("r ", text.lower().lstrip("#")).split():
            if word in _FIELD_OF_WORD and _FIELD_OF_WORD[word] not in fields:
                fields[_FIELD_OF_WORD[word]] = word
                continue
            if word == "r" and not is_after_r:
                is_after_r = True
                continue
            ohms = _parse_ohms(word) if is_after_r else None
            is_filler = word in ("ohm", "ohms", "=") or not word.strip(",;")
            if ohms is not None:
                references.append(ohms)
            elif not is_filler:
                problem = f"cannot use {excerpt(word)} in the option line. It should read like {EXAMPLE_OPTION_LINE}."
                raise FileFault(problem, line)
        return cls(**fields, reference=tuple(references or cls.reference))

    @property
    def exponent(self) -> int:
        """The power of ten of the frequency unit."""
        return HERTZ_EXPONENTS[self.unit or "ghz"]


@dataclass
class Header:
    """What a file says of its data. It is filled in as the lines are read."""

    port_count: int | None  # from the file's name, until [Number of Ports] says otherwise
    option_line: OptionLine | None = None
    keywords: dict[str, str] = field(default_factory=dict)  # the value after each, all in lower case
    references: list[complex] = field(default_factory=list)  # from [Reference]
    modes: list[str] = field(default_factory=list)  # from [Mixed-Mode Order]
    modes_line: int | None = None  # the line of that keyword, if the file has it

    @property
    def is_version_1(self) -> bool:
        return not self.keywords.get("version", "1").startswith("2")

    @property
    def matrix_format(self) -> str:
        """Which entries of a matrix the file gives: "full", or only the "lower" or "upper" triangle."""
        return self.keywords.get("matrix format", "full")

    @property
    def awaits_references(self) -> bool:
        """Whether [Reference] has begun and still lacks some port, so that it goes on in the next line."""
        return "reference" in self.keywords and len(self.references) < (self.port_count or 0)

    def continues_modes(self, text: str) -> bool:
        """Tell whether a line goes on with [Mixed-Mode Order], which may run over several."""
        return self.modes_line is not None and len(self.modes) < (self.port_count or 0) and text[0] in "SDCsdc"

    def add_option_line(self, text: str, line: int) -> None:
        """Take in an option line. A further one must repeat the first, or hold nothing but the defaults."""
        option_line = OptionLine.parse(text, line)
        if self.option_line is None:
            self.option_line = option_line
        elif option_line not in (self.option_line, OptionLine()):
            raise FileFault("a second option line contradicts the first. Keep the one that is right.", line)

    def add_keyword(self, name: str, value: str, line: int) -> None:
        """Check and take in a line like `[Number of Ports] 2`, given as its name and its value in lower case."""
        if name in _KEYWORD_CHOICES:
            if value not in _KEYWORD_CHOICES[name]:
                raise FileFault(f"[{name.title()}] must be one of {', '.join(_KEYWORD_CHOICES[name])}.", line)
        elif name == "number of ports":
            self.port_count = checked_port_count(_parse_count(name, value, line))
        elif name in ("number of frequencies", "number of noise frequencies"):
            check_point_count(_parse_count(name, value, line))
        elif name == "reference":
            self.add_references(value, line)
        elif name == "mixed-mode order":
            self.modes = split_modes(value)
            self.modes_line = line
        else:
            raise FileFault(f"the keyword {excerpt(f'[{name}]')} is not known. Export plain Touchstone 1 or 2.", line)
        if name != "version" and self.is_version_1:
            raise FileFault("keywords belong to Touchstone 2. Put '[Version] 2.0' at the top.", line)
        self.keywords[name] = value

    def add_references(self, text: str, line: int) -> None:
        for word in text.split():
            ohms = _parse_ohms(word)
            if ohms is None:
                raise FileFault(f"cannot read {excerpt(word)} as a reference in ohms. Give one for each port.", line)
            self.references.append(ohms)

    def check_count(self, keyword: str, count: int) -> None:
        """Refuse a file in which a keyword such as "number of frequencies" states another count than this."""
        if keyword in self.keywords and int(self.keywords[keyword]) != count:
            raise FileFault(
                f"[{keyword.title()}] says {int(self.keywords[keyword])}, but there are {count}. If the file is not "
                "cut off, correct that number."
            )


def checked_port_count(count: int) -> int:
    if not 1 <= count <= MOST_PORTS:
        raise FileFault(f"it has {count} ports, and 1 to {MOST_PORTS} can be read. Export the ports that you need.")
    return count


def _parse_count(keyword: str, value: str, line: int) -> int:
    if not _COUNT.fullmatch(value):
        raise FileFault(f"[{keyword.title()}] needs a whole number after it.", line)
    return int(value)


def _parse_ohms(word: str) -> complex | None:
    return parse_impedance(word.replace(",", "."))
