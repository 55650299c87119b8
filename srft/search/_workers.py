"""Threads for the kernels, and a progress bar for whoever waits.

Tasks last milliseconds, so Ctrl-C is heard at once. No task's result depends on how many run beside it.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from srft._arrays import whole_number
from srft._progress import Progress

_LEAST_SHARED = 1500
Task = Callable[[], None]
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Workers:
    size: int
    _pool: ThreadPoolExecutor
    report: Callable[[float, str], None]  # what share of the work is done, and what is being done

    def start(self, tasks: Iterable[Task], slopes: int) -> Task:
        """Let the other threads begin. What is returned does the tasks that are left, and waits for the rest.

        Tasks should be bare kernel calls: threads that run Python only slow each other. `slopes` is how many they
        compute in one step of all their descents, and tells whether they are worth waking a thread for.
        """
        is_shared = self.size > 1 and slopes >= _LEAST_SHARED
        own = [(task, self._pool.submit(task) if is_shared else Future[None]()) for task in tasks]

        def finish() -> None:
            for task, future in reversed(own):
                if future.cancel():
                    task()
            for _, future in own:
                if not future.cancelled():
                    future.result()

        return finish

    def map(self, function: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
        """For a function that spends its time in kernels, and whose calls do not depend on each other."""
        if len(items) == 1:  # the other threads stay free for the tasks that it starts
            return [function(items[0])]
        results: dict[int, _Result] = {}
        self.start((lambda k=k: results.update({k: function(items[k])}) for k in range(len(items))), _LEAST_SHARED)()
        return [results[k] for k in range(len(items))]


@contextmanager
def worker_pool(workers: int | None, progress: bool) -> Iterator[Workers]:
    size = _cores() if workers is None else whole_number(workers, "workers", 1, 1024)
    with Progress(progress) as bar, ThreadPoolExecutor(max(size - 1, 1), "srft") as pool:
        try:
            yield Workers(size, pool, bar.report)
        finally:
            pool.shutdown(cancel_futures=True)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
