"""A progress bar on standard error, which appears only once a job has taken a second."""

import sys
import threading

from tqdm import tqdm

_PATIENCE = 1.0  # seconds before the bar appears
_LAYOUT = "srft {percentage:3.0f}% |{bar:24}| {elapsed}{postfix}"


class Progress(tqdm):  # type: ignore[type-arg]
    """A bar that is shown if it is wanted and someone can watch it: in a terminal or a notebook."""

    # tqdm's own monitoring thread and process lock would outlive the job.
    monitor_interval = 0
    _lock = threading.RLock()

    def __init__(self, is_wanted: bool) -> None:
        is_shown = is_wanted and _is_watched()
        super().__init__(total=1, delay=_PATIENCE, miniters=0, leave=False, bar_format=_LAYOUT, disable=not is_shown)

    def report(self, done: float, status: str) -> None:
        """Show what share of the work is done, from 0 to 1, and a few words on what is being done."""
        self.set_postfix_str(status, refresh=False)
        self.update(done - self.n)


def _is_watched() -> bool:
    is_notebook = "ipykernel" in sys.modules
    return is_notebook or (sys.stderr is not None and sys.stderr.isatty())
