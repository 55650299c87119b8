"""Draw the manual's pictures, and refresh the output that docs/first-design.md shows.

Run `python docs/images/make.py` from the top of the checkout. The picture of the tuner is not made here: it is a
screenshot by .ci/tuner_in_jupyterlab.py.
"""

import contextlib
import io
import re
import shutil
import tempfile
from pathlib import Path

import srft

IMAGES = Path(__file__).resolve().parent
ROOT = IMAGES.parents[1]

# A block of Python, and the block of text after it that shows what it prints, if there is one.
EXAMPLE = re.compile(r"^```python\n(?P<code>.*?)^```\n(?:\n```text\n.*?^```\n)?", re.S | re.M)


def refresh_page(page: Path) -> None:
    """Run a page's Python blocks in order, put what each prints under it, and keep the pictures that they draw."""
    variables: dict[str, object] = {}

    def run_example(example: re.Match[str]) -> str:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(example["code"], variables)
        blocks = f"```python\n{example['code']}```\n"
        output = printed.getvalue().rstrip()
        if output:
            blocks += f"\n```text\n{output}\n```\n"
        return blocks

    # The examples write files, which do not belong in the checkout.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(ROOT / "data", "data")
        refreshed = EXAMPLE.sub(run_example, page.read_text(encoding="utf-8"))
        for picture in Path().glob("*.png"):
            shutil.copy(picture, IMAGES)
    page.write_text(refreshed, encoding="utf-8")


def draw_pictures() -> None:
    """Draw the pictures of the README and of the other pages."""
    monopole = srft.match("data/monopole.s1p", band="760-1020MHz", package="0402")
    monopole.plot(IMAGES / "match.png")

    goals = {"max_nf_db": 1, "max_input_vswr": 2, "max_output_vswr": 2, "min_mu": 1}
    lna = srft.amplifier("data/fet.s2p", "3.9-4.1GHz", 3, **goals, degeneration="auto", bias=True, package="0402")
    lna.plot(IMAGES / "lna.png", view="schematic")

    targets = srft.load_pull("data/load_pull.csv")
    output = srft.match(50, "1.8-2.7GHz", 6, source=targets, bias=True, harmonics="30deg", package="0402")
    output.plot(IMAGES / "output.png")

    pair = srft.multiport("data/monopole_pair.s2p", {1: "1.92-2.17GHz", 2: "2.5-2.69GHz"}, 3, package="0402")
    pair.plot(IMAGES / "pair.png")

    chip = srft.match("data/chip.s1p", "2.4-2.48GHz", 2, max_vswr=2)
    chip.plot(IMAGES / "path.png", view="path")

    antenna = srft.read_network("data/chip.s1p")
    connector = srft.Ladder([srft.Line("line", 50, 120e-12), srft.Lumped("C", "shunt", 0.5e-12)]).network(antenna.f)
    in_housing = srft.Ladder([srft.Lumped("L", "series", 1e-9)]).network(antenna.f) ** antenna
    first = retuned = srft.match(antenna, "2.4-2.48GHz", topology="Z1: shunt, Z2: series, Z3: shunt", package="0402")
    for _ in range(3):
        values = {name: part.label for name, part in zip(retuned.ladder.names, retuned.ladder, strict=True)}
        retuned = srft.retune(retuned, connector ** srft.analyze(first, changed=values).network ** in_housing)
    retuned.plot(IMAGES / "rounds.png", view="rounds")

    board = {"technology": "lines", "substrate": "er=3.66,h=0.508mm,tand=0.004"}
    printed = srft.match("data/power_gate.s1p", "3-4GHz", 3, port_width="3mm", **board)
    printed.plot(IMAGES / "copper.png", view="layout")


if __name__ == "__main__":
    refresh_page(ROOT / "docs" / "first-design.md")
    draw_pictures()
