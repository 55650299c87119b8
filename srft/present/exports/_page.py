"""The frame and the style of a self-contained HTML page."""

from collections.abc import Mapping
from html import escape

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2733; max-width: 68rem; margin: 2rem auto; padding: 0 1.2rem }
h1 { font-size: 1.5rem; margin-bottom: .2rem; overflow-wrap: anywhere }
h2 { font-size: 1.1rem; color: #1f63b4; border-bottom: 1px solid #d5dbe3; margin-top: 2rem }
section { overflow-x: auto }
table { border-collapse: collapse; display: inline-table; vertical-align: top; margin: 0 2.5rem 1rem 0 }
th, td { padding: .2rem 1.2rem .2rem 0; font-variant-numeric: tabular-nums; vertical-align: top }
th { border-bottom: 1px solid #8a94a0; white-space: nowrap }
td:not(:last-child) { white-space: nowrap }
img { display: block }
pre { background: #f2f4f7; padding: .8rem; white-space: pre-wrap; overflow-wrap: anywhere }
@media print { section { break-inside: avoid } }
"""


def html_page(title: str, lead: str, sections: Mapping[str, str]) -> str:
    """Write a page with a title, a leading paragraph, and those of the sections that are not empty.

    The title, the lead and the sections' headings are plain text. The sections' bodies are HTML.
    """
    body = ""
    for heading, html in sections.items():
        if html:
            body += f"<section><h2>{escape(heading)}</h2>\n{html}</section>\n"
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style></head>\n"
        f"<body><h1>{escape(title)}</h1>\n<p>{escape(lead)}</p>\n{body}</body></html>\n"
    )


def code_block(text: str) -> str:
    return f"<pre>{escape(text)}</pre>"
