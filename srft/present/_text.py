"""Tables and paragraphs, laid out as plain text or as HTML."""

import html
import io
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from srft._encoding import printable

_TABLE_WIDTH = 120  # characters
_PARAGRAPH_WIDTH = 100


@dataclass(frozen=True)
class Table:
    """Rows of text under headings. Each row has a cell for each heading."""

    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]

    def without_last_column(self) -> "Table":
        return Table(self.headings[:-1], tuple(row[:-1] for row in self.rows))

    def text(self) -> str:
        """Lay the table out for standard output.

        Characters that the output lacks, like Ω, are spelled out first, so that the columns stay straight.
        """
        from rich import box, console, table, text  # only here, to keep `import srft` quick

        columns = [table.Column(text.Text(printable(heading))) for heading in self.headings]
        grid = table.Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for row in self.rows:
            cells = [text.Text(printable(cell)) for cell in row]
            grid.add_row(*cells)
        output = io.StringIO()
        console.Console(file=output, width=_TABLE_WIDTH, color_system=None, force_jupyter=False).print(grid)
        lines = [line.rstrip() for line in output.getvalue().splitlines()]
        return printable("\n".join(lines))

    def html(self) -> str:
        head = _html_row(self.headings, "th")
        body = "".join(_html_row(row, "td") for row in self.rows)
        return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"


TextBlock = str | Table  # a paragraph or a table


def as_text(blocks: Sequence[TextBlock]) -> str:
    """Lay paragraphs and tables out, in the characters that standard output has."""
    texts = []
    for block in blocks:
        if isinstance(block, str):
            texts.append(textwrap.fill(printable(block), _PARAGRAPH_WIDTH))
        else:
            texts.append(block.text())
    return "\n\n".join(texts)


def as_html(blocks: Sequence[TextBlock]) -> str:
    """Write paragraphs and tables as a fragment of HTML."""
    fragments = []
    for block in blocks:
        if isinstance(block, str):
            fragments.append(f"<p>{html.escape(block)}</p>")
        else:
            fragments.append(block.html())
    return "\n".join(fragments)


def _html_row(cells: Iterable[str], tag: str) -> str:
    contents = "".join(f'<{tag} style="text-align:left">{html.escape(cell)}</{tag}>' for cell in cells)
    return f"<tr>{contents}</tr>"
