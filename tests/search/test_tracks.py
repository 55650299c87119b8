"""Tests of srft/search/_tracks.py: a footprint's tracks are in what is searched, and in what is handed out."""

from itertools import product

import numpy as np
import pytest
import skrf

import srft
from srft.circuit.parts._board import Board
from srft.request.options._rules import Rules
from tests.support.antennas import PAIR
from tests.support.paths import FET
from tests.support.reference import transducer_gain_db

BOARD = Board(via=0.5e-9, link=0.7e-9, track=25e-12)
LOAD_OHMS = 15 - 30j
E6 = [1, 1.5, 2.2, 3.3, 4.7, 6.8, 10]


@pytest.fixture(autouse=True)
def every_design_on_the_board(monkeypatch):
    monkeypatch.setattr(Rules, "estimated_board", BOARD)


def tracks_of(ladder):
    return [element.track for element in ladder]


def test_a_footprint_is_matched_with_its_tracks():
    design = srft.match(LOAD_OHMS, "2GHz", topology="shunt, series, shunt, series")
    assert tracks_of(design.ladder) == [0, BOARD.track, BOARD.track, BOARD.track]
    assert design.worst_gain_db > -1e-4


def test_parts_in_stock_are_chosen_with_the_tracks_and_the_link():
    frequency = skrf.Frequency(2, 2, 1, "GHz")
    omega = frequency.w[0]
    medium = skrf.media.DefinedGammaZ0(frequency)
    track = medium.line(np.degrees(omega * BOARD.track), "deg")
    ground = medium.inductor(BOARD.via) ** medium.short()
    parts = [medium.inductor(value * 1e-9) for value in E6] + [medium.capacitor(value * 1e-12) for value in E6]
    shunts = [medium.thru(), *(medium.shunt(part**ground) for part in parts)]
    between = track ** medium.inductor(BOARD.link) ** track
    networks = [first**between**last for first, last in product(shunts, shunts)]
    best_db = max(transducer_gain_db(network, LOAD_OHMS).min() for network in networks)

    stock = {"values": "E6", "inductance": "1-10nH", "capacitance": "1-10pF"}
    design = srft.match(LOAD_OHMS, "2GHz", topology="shunt, series 0ohm, shunt", **stock)
    assert tracks_of(design.ladder) == [0, BOARD.track, BOARD.track]
    assert design.worst_gain_db == pytest.approx(best_db, abs=1e-6)


def test_each_network_of_an_amplifier_starts_without_a_track():
    design = srft.amplifier(
        FET, "4GHz", topology="series R 100ohm, shunt, series | shunt R 100ohm, series", values="E24"
    )
    assert [tracks_of(network) for network in design.ladders] == [[0, BOARD.track, BOARD.track], [0, BOARD.track]]


def test_only_the_port_with_a_footprint_has_tracks():
    design = srft.multiport(PAIR, {1: "1.8GHz", 2: "2.6GHz"}, 2, topology="2: shunt, series, shunt", values="E24")
    free, given = design.ladders.values()
    assert not any(tracks_of(free))
    assert tracks_of(given) == [0, BOARD.track, BOARD.track]
