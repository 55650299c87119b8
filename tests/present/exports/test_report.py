"""Tests of srft/present/exports/_report.py."""

import html
import json
import re
import shlex

import numpy as np
import pytest

import srft
from tests.support.paths import MONOPOLE
from tests.support.reports import command_on


def headings(page):
    return re.findall(r"<h2>(.*?)</h2>", page)


def test_the_report_of_a_match_stands_alone_and_its_command_reproduces_it(cli, tmp_path):
    path = tmp_path / "my design.html"
    first = cli(
        "match", MONOPOLE, "--band", "780-1000MHz", "--values", "E24", "--tolerance", "5%", "--report", path, "--json"
    )
    page = path.read_text(encoding="utf-8")
    assert headings(page) == [
        "Schematic and response",
        "Parts and figures",
        "From the load to the source, part by part",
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


def test_names_stay_text_and_a_design_may_have_no_parts(tmp_path):
    load = srft.read_network(MONOPOLE)
    load.name = "<script>alert(1)</script>"
    for design in (srft.match(load, "850-950MHz", 1), srft.analyze([], load, "900MHz")):
        design.write_report(tmp_path / "a.html")
        assert "<script" not in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_the_report_says_what_the_limit_leaves_out(tmp_path):
    srft.match(MONOPOLE, "800-900MHz", 2, inductor_q=50, stop_band="1.3-1.4GHz:10dB").write_report(tmp_path / "a.html")
    page = html.unescape((tmp_path / "a.html").read_text(encoding="utf-8"))
    assert "knows nothing of the parts' losses or the stop bands" in page


def test_a_report_carries_a_design_whose_data_were_objects(tmp_path):
    design = srft.match(lambda f: 20 + 2j * np.pi * f * 3e-9, "1-1.2GHz", 2)
    design.write_report(page := tmp_path / "design.html")
    assert srft.read_design(page) == design
    page.write_text(page.read_text(encoding="utf-8").replace("application/json", "text/plain"), encoding="utf-8")
    with pytest.raises(srft.InputError, match="carries no design file"):
        srft.read_design(page)
