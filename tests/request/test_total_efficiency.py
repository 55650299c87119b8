"""A total efficiency becomes the radiation efficiency, in every job."""

import json

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

import srft
from srft import InputError, Lumped, SrftWarning

HERTZ = np.linspace(800e6, 1000e6, 21)
BAND = "800-1000MHz"
RADIATION = np.linspace(0.48, 0.64, 21)


def one_port(ohms, name, z0=50):
    return skrf.Network(f=HERTZ, f_unit="Hz", s=(ohms - z0) / (ohms + z0), z0=z0, name=name)


OHMS = np.linspace(20 - 35j, 60 + 45j, 21)
LOAD, HELD = one_port(OHMS, "free"), one_port(OHMS + 15 - 30j, "held")


def unreflected(load):
    return 1 - abs(load.s[:, 0, 0]) ** 2


TOTAL = RADIATION * unreflected(LOAD)


@pytest.fixture
def table(tmp_path):
    def write(headings, *columns, name="eff.csv", hertz=HERTZ):
        np.savetxt(tmp_path / name, np.column_stack([hertz, *columns]), "%.10g", ",", header=headings, comments="")
        return str(tmp_path / name)

    return write


def radiation_in(design, load=LOAD):
    """The efficiency that a match counts on: its gain, over that of the same parts without an efficiency."""
    bare = srft.analyze(list(design.ladder), load, BAND)
    return 10 ** ((design.gain_db(HERTZ) - bare.gain_db(HERTZ)) / 10)


def taken(efficiency, load=LOAD):
    return radiation_in(srft.analyze([], load, BAND, efficiency=efficiency), load)


def test_three_exports_of_one_antenna(tmp_path):
    """The mismatch is 1.85 dB of the 5.04 dB."""
    files = {
        "cst.txt": f"   Frequency / GHz    System Tot. Efficiency [AC1]/abs,dB\n{'-' * 60}\n 0.8  -5.038\n 1  -2.495\n",
        "beside.txt": '% Y axis: "Efficiency and S parameters [dB]"\n"Frequency [GHz]"\t"S11"\t"Efficiency 1"\n'
        "0,8\t-4,5975\t-5,0380\n1\t-8,3290\t-2,4947\n",
        "chamber.txt": "1\nFrequency\tEfficiency\n800000000\t0.313469\n1000000000\t0.563028\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)

    def gains_db(name):
        design = srft.match("20-35j", "800MHz", 2, efficiency=str(tmp_path / name))
        return design.unmatched.worst_gain_db, design.worst_gain_db

    expected = pytest.approx((-5.04, -5.04 + 1.85), abs=0.005)
    assert gains_db("cst.txt") == expected
    with pytest.warns(SrftWarning, match="taken as a total efficiency"):
        assert gains_db("beside.txt") == expected
    with pytest.raises(InputError, match=r"line 3: the frequency has no unit.*',Hz'.*',total'"):
        gains_db("chamber.txt")
    assert gains_db("chamber.txt,Hz,total") == expected


def test_each_way_to_say_total(table):
    for given in (
        table("f (Hz),Total efficiency", TOTAL, name="named.csv"),
        table("f,Efficiency", 100 * TOTAL, name="a,total.csv") + ", Total, %, hz",
        {"total": table("f (Hz),Efficiency", TOTAL)},
        {"total": dict(zip(HERTZ, TOTAL, strict=True))},
    ):
        assert_allclose(taken(given), RADIATION)
    assert_allclose(taken({"total": lambda f: np.interp(f, HERTZ, TOTAL)}), RADIATION)
    assert_allclose(taken("40%,total"), 0.4 / unreflected(LOAD))
    assert_allclose(taken({"total": 0.6}, 150), 0.8)
    assert_allclose(taken({"total": {"900MHz": TOTAL[10]}}), RADIATION[10])


def test_a_bare_efficiency_says_what_it_was_taken_for(table):
    bare = table("f (Hz),Efficiency", TOTAL)
    with pytest.warns(SrftWarning, match="taken as a radiation efficiency.*',total'"):
        assert_allclose(taken(bare), TOTAL)
    assert_allclose(taken(bare + ",radiation"), TOTAL)
    beside = table("f (Hz),S11,Efficiency", LOAD.s_db[:, 0, 0], TOTAL)
    with pytest.warns(SrftWarning, match="taken as a total efficiency.*',radiation'"):
        assert_allclose(taken(beside), RADIATION)
    assert_allclose(taken(beside + ",total"), RADIATION)
    assert_allclose(taken(beside + ",radiation"), TOTAL)


def test_more_than_the_antenna_accepts_is_no_total_efficiency(table):
    high = np.full(21, 0.9)
    assert_allclose(taken(table("f (Hz),Efficiency", high)), 0.9)
    assert_allclose(taken(table("f (Hz),S11,Efficiency", LOAD.s_db[:, 0, 0], high)), 0.9)
    misnamed = table("f (Hz),Total efficiency", high)
    with pytest.raises(InputError, match=r"90 % at 800 MHz, but free accepts only 65.3 %.*',radiation'"):
        taken(misnamed)
    assert_allclose(taken(misnamed + ",radiation"), 0.9)
    assert srft.analyze([], LOAD, "900-950MHz", efficiency=misnamed).worst_gain_db == pytest.approx(-0.4576, abs=1e-4)
    with pytest.warns(SrftWarning, match="taken as 100 %"):
        assert taken("70%,total")[0] == pytest.approx(1)


def test_a_coarse_table_is_converted_before_it_is_interpolated(table):
    assert_allclose(taken(table("f (Hz),Total efficiency", TOTAL[::20], hertz=HERTZ[::20])), RADIATION)
    wider = table("f (Hz),Total efficiency", [0.01, TOTAL[10], 0.9], hertz=[5e8, 9e8, 2e9])
    assert_allclose(taken(wider), RADIATION[10])
    with pytest.raises(InputError, match="outside the data of the total efficiency"):
        taken(table("f (Hz),Total efficiency", TOTAL[3:], hertz=HERTZ[3:]))


def test_neither_the_source_nor_the_feed_is_in_the_mismatch(table):
    total = table("f (Hz),Total efficiency", TOTAL)
    ends = {"source": "10+5j", "feed": [Lumped("L", "series", 5e-9, q=20)]}
    gains_db = [srft.analyze([], LOAD, BAND, **ends, efficiency=given).gain_db(HERTZ) for given in (total, None)]
    assert_allclose(gains_db[0] - gains_db[1], 10 * np.log10(RADIATION))


def test_the_reflection_that_it_was_measured_with(table, tmp_path):
    on_75_ohm = one_port(OHMS, "solved", z0=75)
    on_75_ohm.write_touchstone(tmp_path / "solved.s1p")
    total = RADIATION * unreflected(on_75_ohm)
    assert_allclose(taken(table("f (Hz),Efficiency", total) + f",s11={tmp_path / 'solved.s1p'}"), RADIATION)
    with pytest.warns(SrftWarning, match="another mismatch than that of free"):
        assert_allclose(taken(table("f (Hz),VSWR,Total efficiency", on_75_ohm.s_vswr[:, 0, 0], total)), RADIATION)


def test_a_design_keeps_the_radiation_efficiency(table, tmp_path):
    design = srft.match(LOAD, BAND, 2, efficiency=table("f (Hz),Efficiency", TOTAL) + ",total")
    assert_allclose(radiation_in(design), RADIATION)
    with pytest.raises(InputError, match=r"eff\.csv"):
        design.save(tmp_path / "eff.csv")
    design.save(tmp_path / "design.json")
    (tmp_path / "eff.csv").unlink()
    assert_allclose(radiation_in(srft.analyze(tmp_path / "design.json", HELD), HELD), RADIATION)
    retuned = srft.retune(tmp_path / "design.json", design.network**HELD)
    assert_allclose(radiation_in(retuned, HELD), RADIATION)


def test_retuning_with_the_antennas_total_or_the_boards(table, tmp_path):
    soldered = srft.Ladder([Lumped("L", "series", 4e-9)])
    board = soldered.network(HERTZ) ** LOAD
    board.write_touchstone(tmp_path / "board.s1p")
    with pytest.warns(SrftWarning, match="of the antenna alone.*s11="):
        retuned = srft.retune(soldered, board, BAND, efficiency=table("f (Hz),Total efficiency", TOTAL))
    assert_allclose(radiation_in(retuned), RADIATION)
    of_board = table("f (Hz),Total efficiency", RADIATION * unreflected(board)) + f",s11={tmp_path / 'board.s1p'}"
    assert_allclose(radiation_in(srft.retune(soldered, board, BAND, efficiency=of_board)), RADIATION)


def test_each_state_has_its_own_mismatch(table):
    free = table("f (Hz),Total efficiency", TOTAL)
    held = table("f (Hz),Total efficiency", 0.3 * unreflected(HELD), name="held.csv")
    worst = srft.analyze([], [LOAD, HELD], BAND, efficiency=[free, held]).worst_gain_db
    assert worst == pytest.approx(10 * np.log10(0.3 * unreflected(HELD).min()))
    with pytest.warns(SrftWarning, match="that of the first, free"):
        worst = srft.analyze([], [LOAD, HELD], BAND, efficiency=free).worst_gain_db
    assert worst == pytest.approx(10 * np.log10((RADIATION * unreflected(HELD)).min()))


def test_the_states_of_a_tunable_antenna(table):
    free = table("f (Hz),Total efficiency", TOTAL)
    held = table("f (Hz),Total efficiency", 0.3 * unreflected(HELD), name="held.csv")
    states = ["800-820MHz", "980-1000MHz"]
    design = srft.tunable([LOAD, HELD], states, topology="switched series L", efficiency=[free, held])
    lossless = srft.analyze(design, efficiency=1)

    def radiation(design, state):
        return 10 ** ((design.efficiency_db(HERTZ, state=state) - lossless.efficiency_db(HERTZ, state=state)) / 10)

    assert_allclose(radiation(design, 1), RADIATION)
    assert_allclose(radiation(design, 2), 0.3)
    with pytest.warns(SrftWarning, match="that of the first, free"):
        assert_allclose(radiation(srft.analyze(design, efficiency=free), 2), RADIATION)


def test_the_total_efficiency_of_a_feed_holds_the_coupling_too(table, tmp_path, cli):
    s = np.tile([[0.3, 0.4j], [0.4j, -0.2]], (21, 1, 1))
    skrf.Network(f=HERTZ, f_unit="Hz", s=s).write_touchstone(pair := tmp_path / "pair.s2p")
    totals = [table("f,Efficiency", RADIATION * (1 - 0.09 - 0.16)) + ",total,Hz", "40%,total"]
    bands = ["--band", "1:800-820MHz", "--band", "2:980-1000MHz"]
    efficiencies = ["--efficiency", f"1:{totals[0]}", "--efficiency", f"2:{totals[1]}"]
    run = cli("multiport", pair, *bands, "--elements", 1, *efficiencies, "--save", tmp_path / "pair.json")
    assert (run.code, run.err.count("arning")) == (0, 0)
    design = srft.read_design(tmp_path / "pair.json")
    lossless = srft.analyze(design, efficiency=1)
    again = srft.analyze(lossless, efficiency={1: totals[0], 2: {"total": 0.4}})
    for port, expected in ((1, RADIATION), (2, 0.4 / (1 - 0.04 - 0.16))):
        for result in (design, again):
            loss_db = result.efficiency_db(HERTZ, port=port) - lossless.efficiency_db(HERTZ, port=port)
            assert_allclose(10 ** (loss_db / 10), expected)
    too_high_for_total = table("f (Hz),S11,Efficiency", np.full(21, 20 * np.log10(0.3)), np.full(21, 0.9))
    gain_db = srft.analyze(lossless, efficiency=too_high_for_total).worst_gain_db
    assert gain_db == pytest.approx(lossless.worst_gain_db + 10 * np.log10(0.9))
    for shared in ({"total": 0.4}, {"800MHz": 0.5, "1GHz": 0.5}):
        result = srft.multiport(pair, bands[1::2], 1, efficiency=shared)
        without = srft.analyze(result, efficiency=1)
        assert_allclose(result.efficiency_db(9e8, port=2) - without.efficiency_db(9e8, port=2), 10 * np.log10(0.5))


def test_on_the_command_line(table, tmp_path, cli):
    chamber = table("Frequency,Efficiency", TOTAL)
    command = "match", "20-35j", "--band", "800MHz", "--elements", 2, "--json", "--efficiency"
    assert json.loads(cli(*command, chamber + ",total,Hz").out)["worst_gain_db"] == pytest.approx(10 * np.log10(0.48))
    assert "taken as a radiation efficiency" in " ".join(cli(*command, chamber + ",Hz").err.split())


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("{},totl", "Cannot read 'totl'.*total or radiation"),
        ("{},totl,Hz", "Cannot read 'totl'"),
        ("60%,totl", "Cannot read 'totl'"),
        ("{},total,radiation", "both total and radiation"),
        ("{},radiation,s11=a.s1p", "takes no s11="),
        ("{},s11=missing.s1p", "missing.s1p"),
        ("0.6,dB", "Only a file's name"),
        ("0,6", "like 0.6"),
        ("missing.csv,total", "missing.csv"),
    ],
)
def test_words_that_cannot_be_used(given, message, table):
    with pytest.raises(InputError, match=message):
        taken(given.format(table("f (Hz),Efficiency", TOTAL)))
