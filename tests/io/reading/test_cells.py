"""Tests of srft/io/reading/_cells.py."""

import pytest

import srft


@pytest.mark.parametrize("row", ["#N/A,20,-35", "#DIV/0!,#REF!,#REF!", "####,20,-35", "800,#WERT!,-35", "800,,-35"])
@pytest.mark.parametrize("heading", ["MHz,R,X", "a title"])
def test_a_damaged_first_row_is_no_title(read, heading, row):
    with pytest.raises(srft.InputError, match="line 2"):
        read(f"{heading}\n{row}\n900,30,5\n950,40,25\n", columns=None if "MHz" in heading else "MHz,R,X")
