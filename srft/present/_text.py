"""Tables and paragraphs, shown as text or as HTML."""

import html
import io
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from srft._encoding import printable


@dataclass(frozen=True)
class Table:
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]

    def text(self) -> str:
        """Lay the table out for standard output. Cells are spelled out first, so that the columns stay straight."""
        from rich import box, console, table, text  # only here, to keep `import srft` quick

        grid = table.Table(
            *(table.Column(text.Text(printable(heading))) for heading in self.headings),
            box=box.SIMPLE_HEAD,
            show_edge=False,
            pad_edge=False,
        )
        for row in self.rows:
            grid.add_row(*(text.Text(printable(cell)) for cell in row))
        page = io.StringIO()
        console.Console(file=page, width=120, color_system=None, force_jupyter=False).print(grid)
        return printable("\n".join(line.rstrip() for line in page.getvalue().splitlines()))

    def html(self) -> str:
        def line(cells: tuple[str, ...], tag: str) -> str:
            return "".join(f'<{tag} style="text-align:left">{html.escape(cell)}</{tag}>' for cell in cells)

        body = "".join(f"<tr>{line(row, 'td')}</tr>" for row in self.rows)
        return f"<table><thead><tr>{line(self.headings, 'th')}</tr></thead><tbody>{body}</tbody></table>"


TextBlock = str | Table


def as_text(passages: Sequence[TextBlock]) -> str:
    """Lay paragraphs and tables out, in the characters that standard output has."""
    return "\n\n".join(
        textwrap.fill(printable(passage), 100) if isinstance(passage, str) else passage.text() for passage in passages
    )


def as_html(passages: Sequence[TextBlock]) -> str:
    return "\n".join(f"<p>{html.escape(one)}</p>" if isinstance(one, str) else one.html() for one in passages)
