"""A design does not depend on which thread is faster."""

from reference import MONOPOLE, PAIR

import srft
from srft.circuit.elements._arm import Arm
from srft.circuit.elements._lumped import SERIES_L, SHUNT_C, SHUNT_L
from srft.request._setting import Setting
from srft.request.options._reading import read_rules
from srft.search._problem import SearchProblem
from srft.search._workers import Workers, worker_pool
from srft.search.objective._rows import match_objective

BANDS = {1: "1.92-2.17GHz", 2: "2.5-2.69GHz"}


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
