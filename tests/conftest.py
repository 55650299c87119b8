from typing import NamedTuple

import pytest

from srft.cli._main import main


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as ending:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return Run(ending.value.code, out, "".join(line for line in err.splitlines(True) if "compiling" not in line))

    return run
