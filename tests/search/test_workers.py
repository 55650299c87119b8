"""Tests of srft/search/_workers.py."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import srft
from srft.circuit.elements._arm import Arm
from srft.circuit.elements._lumped import SERIES_L, SHUNT_C, SHUNT_L
from srft.request._setting import Setting
from srft.request.options._reading import read_rules
from srft.search._problem import SearchProblem
from srft.search._workers import Workers, worker_pool
from srft.search.objective._rows import match_objective
from tests.support.paths import GATE, MONOPOLE, PAIR

BANDS = {1: "1.92-2.17GHz", 2: "2.5-2.69GHz"}

BAND = (800e6, 1000e6)
LOSSY = {"inductor_q": "40@1GHz", "capacitor_esr": 0.3}


def start_in_order(step):
    """Return a `Workers.start` that does the tasks one at a time, forwards or backwards. Threads may do either."""

    def start(self, tasks, slopes):
        waiting = list(tasks)[::step]

        def finish():
            for task in waiting:
                task()

        return finish

    return start


def test_a_multiport_design_is_the_same_in_whatever_order_the_tasks_are_done(monkeypatch):
    designs = []
    for step in (1, -1):
        monkeypatch.setattr(Workers, "start", start_in_order(step))
        designs.append(srft.multiport(PAIR, BANDS, 2, inductor_q=60, workers=2))
    forwards, backwards = designs
    assert forwards.ladders == backwards.ladders


def test_a_draft_that_is_the_result_of_another_is_polished_alike_in_either_order(monkeypatch):
    points = Setting.read(50, MONOPOLE, "700-1000MHz").points
    rough = (Arm(SHUNT_C, 0.3), Arm(SERIES_L, 1.0), Arm(SHUNT_L, 0.3))

    def polish(*drafts):
        with worker_pool(2, progress=False) as workers:
            objective = match_objective(points, None, 0.0)
            return SearchProblem(points, read_rules(3, {}), objective, points.scale, workers).each_exactly(drafts)

    (once,) = polish(rough)
    (twice,) = polish(once.draft)
    assert twice != once
    for step in (1, -1):
        monkeypatch.setattr(Workers, "start", start_in_order(step))
        assert polish(rough, once.draft) == [once, twice]


def test_any_number_of_workers_gives_the_same_design():
    one, *others = (srft.match(GATE, "1-3GHz", elements=6, workers=count, **LOSSY) for count in (1, 2, 7))
    assert others == [one, one]


def test_a_batch_runs_in_a_process_pool():
    problems = [srft.Problem(load, BAND, elements=3) for load in (MONOPOLE, lambda f: 20 + 1j * f / 3e7)]
    here = [problem.solve() for problem in problems]
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(srft.Problem.solve, problems)) == here
