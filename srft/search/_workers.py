"""Threads for the compiled kernels, and a progress bar for whoever waits.

Tasks last milliseconds, so Ctrl-C is heard at once. No task's result depends on how many run beside it.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from srft._arrays import whole_number
from srft._progress import Progress

_SLOPES_WORTH_A_THREAD = 1500
_MOST_WORKERS = 1024

Task = Callable[[], None]
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Workers:
    """The threads of one search. `size` counts the calling thread, which works too."""

    size: int
    _pool: ThreadPoolExecutor
    report: Callable[[float, str], None]  # takes the share of the work that is done, and what is being done

    def start(self, tasks: Iterable[Task], slopes: int) -> Task:
        """Hand tasks to the other threads, and return a function that does those that are left and waits for the rest.

        Tasks should be bare kernel calls: threads that run Python only slow each other. `slopes` is how many
        derivatives they compute in one step of all their descents, and tells whether they are worth waking a thread.
        """
        is_shared = self.size > 1 and slopes >= _SLOPES_WORTH_A_THREAD
        queue: list[tuple[Task, Future[None]]] = []
        for task in tasks:
            future = self._pool.submit(task) if is_shared else Future[None]()  # a bare future never starts
            queue.append((task, future))

        def finish() -> None:
            # The pool works from the front, so this thread takes over from the back.
            for task, future in reversed(queue):
                if future.cancel():
                    task()
            for _, future in queue:
                if not future.cancelled():
                    future.result()

        return finish

    def map(self, function: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
        """Call a function on each item, on all the threads, and return the results in the items' order.

        The function should spend its time in kernels, and its calls must not depend on each other.
        """
        if len(items) == 1:  # the other threads stay free for the tasks that it starts
            return [function(items[0])]
        results: dict[int, _Result] = {}

        def compute(index: int) -> None:
            results[index] = function(items[index])

        tasks = [partial(compute, index) for index in range(len(items))]
        finish = self.start(tasks, _SLOPES_WORTH_A_THREAD)
        finish()
        return [results[index] for index in range(len(items))]


@contextmanager
def worker_pool(workers: int | None, progress: bool) -> Iterator[Workers]:
    """Provide so many threads, or one for each core, and a progress bar if it is wanted."""
    size = _core_count() if workers is None else whole_number(workers, "workers", 1, _MOST_WORKERS)
    with Progress(progress) as bar, ThreadPoolExecutor(max(size - 1, 1), "srft") as pool:
        try:
            yield Workers(size, pool, bar.report)
        finally:
            pool.shutdown(cancel_futures=True)


def _core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
