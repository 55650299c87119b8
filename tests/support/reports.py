"""Reading the command out of a report."""

import html
import re


def command_on(page):
    return html.unescape(re.search(r"<pre>(.*)</pre>", page)[1])
