import html
import json
import re
import shlex

from reference import FET, MONOPOLE

import srft


def headings(page):
    return re.findall(r"<h2>(.*?)</h2>", page)


def command_on(page):
    return html.unescape(re.search(r"<pre>(.*)</pre>", page)[1])


def test_the_report_of_a_match_stands_alone_and_its_command_reproduces_it(cli, tmp_path):
    path = tmp_path / "my design.html"
    first = cli(
        "match", MONOPOLE, "--band", "780-1000MHz", "--values", "E24", "--tolerance", "5%", "--report", path, "--json"
    )
    page = path.read_text(encoding="utf-8")
    assert headings(page) == [
        "Schematic and response",
        "Parts and figures",
        "Runners-up",
        "Would more parts help?",
        "Tolerance",
        "To reproduce it",
    ]
    assert f"{json.loads(first.out)['worst_gain_db']:.3f} dB" in page
    assert "No lossless network" in page
    assert all(source.startswith("data:") for source in re.findall(r'(?:src|href)="([^"]*)"', page))
    assert cli(*shlex.split(command_on(page))[1:]).out == first.out
    assert path.read_text(encoding="utf-8") == page


def test_from_python_the_report_has_the_call(tmp_path):
    amplifier = srft.amplifier([FET], [srft.Band(9e9, 10e9)], 2, gain_db=(9, 10), inductor_q="50@9GHz")
    amplifier.save(tmp_path / "a.json")
    srft.read_design(tmp_path / "a.json").write_report(tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "No tolerance was given" in page
    assert eval(command_on(page)) == amplifier


def test_names_stay_text_and_a_design_may_have_no_parts(tmp_path):
    load = srft.read_network(MONOPOLE)
    load.name = "<script>alert(1)</script>"
    for design in (srft.match(load, "850-950MHz", 1), srft.analyze([], load, "900MHz")):
        design.write_report(tmp_path / "a.html")
        assert "<script" not in (tmp_path / "a.html").read_text(encoding="utf-8")
