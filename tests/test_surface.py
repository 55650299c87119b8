"""The public names, signatures, options and JSON keys, which no release may break.

To add to them, run `python tests/test_surface.py` and read the diff of the fixture. It only ever gains lines: a
signature that gains a keyword with a default stands there in both forms. That also rewrites the table of options in
the reference.
"""

import dataclasses
import inspect
import re
import subprocess
import sys
from pathlib import Path

from reference import FET, PAIR

import srft
from srft import theory
from srft.cli._main import app
from srft.request.options._options import DECLARATIONS

PINNED = Path(__file__).parent / "fixtures" / "surface.txt"
REFERENCE = Path(__file__).parents[1] / "docs" / "reference.md"
OPTIONS_HEADING = "| `options` of `match` and `amplifier` | meaning | |\n"


def signature(function):
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for name, parameter in inspect.signature(function).parameters.items()
        if name != "self" and not name.startswith("_")
    ]
    return str(inspect.Signature(parameters))


def members(name, cls):
    fields = {field.name for field in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else set()
    inherited = {*dir(tuple), *dir(dict), *dir(Exception)}
    for member in sorted((fields | set(dir(cls))) - inherited):
        if not member.startswith("_"):
            value = getattr(cls, member, None)
            yield f"{name}.{member}" + (
                signature(value) if inspect.isfunction(value) or inspect.ismethod(value) else ""
            )


def keys(prefix, record):
    for key, value in record.items():
        yield f"{prefix}.{key}"
        while isinstance(value, list) and value:
            value = value[0]
        if isinstance(value, dict) and key != "sensitivities_db":
            yield from keys(f"{prefix}.{key}", value)


def surface():
    for module in (srft, theory):
        for name in module.__all__:
            thing = getattr(module, name)
            is_error = inspect.isclass(thing) and issubclass(thing, Exception)
            yield f"{module.__name__}.{name}" + (
                "" if is_error or name in ("Design", "Amplifier", "AntennaDesign") else signature(thing)
            )
            if inspect.isclass(thing):
                yield from members(f"{module.__name__}.{name}", thing)
    yield from (f"option {name}" for name in DECLARATIONS)

    design = srft.match(200, "1-1.1GHz", 2, stop_band="5GHz:5dB", tolerance="2%")
    amplifier = srft.amplifier(FET, "9GHz", 1, max_nf_db=3)
    returned = [
        design.spread,
        design.limit,
        amplifier.goals[0],
        amplifier.stability,
        srft.hurwitz_factor([1], full_output=True),
        srft.optimize_h(200, "1GHz", 1),
        srft.analyze([design.ladder[0], srft.Line("line", 50, 1e-10)], 50, "1GHz").belevitch,
        theory.synthesize_one_port([0, 1], [1], form="cauer-1"),
        theory.synthesize_n_port(Z=[[1]]),
    ]
    for result in returned:
        yield from members(type(result).__name__, type(result))
    for name, result in (("match", design), ("amplifier", amplifier), ("limit", design.limit)):
        yield from keys(f"json {name}", result.to_dict())
    retuned, balun = srft.retune("shunt C 1pF", "20-9j", "1GHz", power=1), srft.match(200, "1GHz", 1, balun="load")
    for name, result in (("soldered", retuned), ("stress", retuned), ("balance", balun)):
        yield from keys("json match", {name: result.to_dict()[name]})
    pulled = srft.match(50, "2GHz", 2, source=srft.load_pull({"2GHz": 20, "4GHz": 60j}))
    biased = srft.amplifier(FET, "9GHz", 2, bias=True)
    yield from keys("json match", {"harmonics": pulled.to_dict()["harmonics"]})
    yield from keys("json amplifier", {"supplies": biased.to_dict()["supplies"]})
    yield from (f"Harmonic.{name}" for name in pulled.harmonics[0]._fields)
    pair = srft.tunable(PAIR, [["1:2GHz", "2:2.6GHz"], "1:2.3GHz"], 1, stop_band="3GHz:1dB")
    yield from keys("json antenna", pair.to_dict() | {"states": None})
    yield from (f"BandFigures.{name}" for name in pair.band_figures[0]._fields)
    for name, command in app.commands.items():
        yield from (f"srft {name} {parameter.opts[0]}" for parameter in command.params)


def extends(new, old):
    """Whether a signature is another one with more defaults, and more keywords that have one."""
    (new_name, *new_terms), (old_name, *old_terms) = (re.split(r"\(|, ", line[:-1].rstrip("(")) for line in (new, old))
    new_terms = [name if (name := term.partition("=")[0]) in old_terms else term for term in new_terms]
    added = [term for term in new_terms if term not in old_terms]
    keywords = new_terms[new_terms.index("*") :] if "*" in new_terms else []
    return (
        new_name == old_name
        and [term for term in new_terms if term in old_terms] == old_terms
        and all(term in keywords and (term == "*" or "=" in term) for term in added)
    )


def test_the_surface_is_as_pinned():
    now, pinned = list(surface()), PINNED.read_text(encoding="utf-8").splitlines()
    assert [line for line in now if line not in pinned] == []
    assert [old for old in pinned if old not in now and not any("(" in old and extends(new, old) for new in now)] == []


def test_the_reference_names_everything():
    words = set(re.findall(r"\w+", REFERENCE.read_text(encoding="utf-8")))
    assert {*srft.__all__, *theory.__all__, *DECLARATIONS} - words == set()


def options_table():
    rows = (
        f"| `{name}` | {one.help}{'' if one.for_amplifiers else ' Not for amplifiers.'} | [more]({one.page}) |\n"
        for name, one in DECLARATIONS.items()
    )
    return f"{OPTIONS_HEADING}| --- | --- | --- |\n{''.join(rows)}"


def test_the_reference_and_the_docstring_have_the_declared_options():
    assert options_table() in REFERENCE.read_text(encoding="utf-8")
    assert all(declared.help in srft.match.__doc__ for declared in DECLARATIONS.values())


def test_the_command_line_has_every_option():
    flags = {parameter.name for parameter in app.commands["match"].params}
    assert DECLARATIONS.keys() - flags == set()


def test_the_main_job_loads_nothing_that_it_does_not_need():
    script = "import srft, sys; srft.match(200, '1GHz'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {"matplotlib", "sympy", "mpmath", "srft.theory", "srft.polynomial.methods"}.isdisjoint(loaded)


if __name__ == "__main__":
    known = PINNED.read_text(encoding="utf-8").splitlines()
    PINNED.write_text("\n".join(dict.fromkeys([*known, *surface()])) + "\n", encoding="utf-8")
    page = re.sub(re.escape(OPTIONS_HEADING) + r"(\|.*\n)*", options_table(), REFERENCE.read_text(encoding="utf-8"))
    REFERENCE.write_text(page, encoding="utf-8")
