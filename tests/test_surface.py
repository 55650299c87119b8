"""The public names, signatures, options and JSON keys, which no release may break; and how tools see them.

To add to them, run `python -m tests.test_surface` and read the diff of the fixture. It only ever gains lines: a
signature that gains a keyword with a default stands there in both forms. That command also rewrites what follows from
the declared options: their table in the reference, and their types in srft/jobs/_keywords.py.
"""

import ast
import dataclasses
import inspect
import json
import os
import pydoc
import re
import subprocess
import sys
from pathlib import Path

import pytest

import srft
from srft import theory
from srft.cli._main import app
from srft.request.options._options import DECLARATIONS, options_for
from tests.support.paths import FET, PAIR

ROOT = Path(__file__).parents[1]
PINNED = Path(__file__).parent / "fixtures" / "surface.txt"
REFERENCE = ROOT / "docs" / "reference.md"
KEYWORDS = ROOT / "srft" / "jobs" / "_keywords.py"
OPTIONS_HEADING = "| option | what it does | not for |\n"
FIRST_KEYWORD_CLASS = "class _CommonOptions("
JOB_OF_CALL = {
    "match": "match",
    "Problem": "match",
    "amplifier": "amplifier",
    "multiport": "antenna",
    "tunable": "antenna",
    "retune": "retune",
}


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


def keys(prefix, value):
    """Yield the path of every key in a JSON value. All of a list is read, since its order is the search's choice."""
    if isinstance(value, list):
        for item in value:
            yield from keys(prefix, item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{prefix}.{key}"
            if key != "sensitivities_db":
                yield from keys(f"{prefix}.{key}", item)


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
    rows = [OPTIONS_HEADING, "| --- | --- | --- |\n"]
    for name, declaration in DECLARATIONS.items():
        meaning = declaration.help.replace("|", r"\|")
        refused_by = ", ".join(f"`{call}`" for call, job in JOB_OF_CALL.items() if job in declaration.not_for)
        rows.append(f"| [`{name}`]({declaration.page}) | {meaning} | {refused_by} |\n")
    return "".join(rows)


def keyword_classes():
    """Write a TypedDict of the options that every job takes, and a subclass of it for each job."""
    common = [name for name, declaration in DECLARATIONS.items() if not declaration.not_for]
    names_by_class = {f"{FIRST_KEYWORD_CLASS}TypedDict": common}
    for job in dict.fromkeys(JOB_OF_CALL.values()):
        names = [name for name in options_for(job) if name not in common]
        names_by_class[f"class {job.title()}Options(_CommonOptions"] = names
    classes = []
    for opening, names in names_by_class.items():
        members = "".join(f"    {name}: {DECLARATIONS[name].accepts.annotation} | None\n" for name in names)
        classes.append(f"{opening}, total=False):\n{members}")
    return "\n\n".join(classes)


def test_the_reference_and_the_docstring_have_the_declared_options():
    assert options_table() in REFERENCE.read_text(encoding="utf-8")
    docstring = " ".join(srft.match.__doc__.split())
    assert all(declared.help in docstring for declared in DECLARATIONS.values())


def test_the_keywords_for_type_checkers_are_the_declared_options():
    assert KEYWORDS.read_text(encoding="utf-8").endswith(keyword_classes())


def test_the_command_line_has_every_option():
    flags = {parameter.name for parameter in app.commands["match"].params}
    assert DECLARATIONS.keys() - flags == set()


@pytest.mark.parametrize("call", JOB_OF_CALL)
def test_a_signature_shows_the_options_of_its_command_and_no_others(call):
    keywords = list(inspect.signature(getattr(srft, call)).parameters)
    flags = {parameter.name for parameter in app.commands["match" if call == "Problem" else call].params}
    assert DECLARATIONS.keys() & keywords == DECLARATIONS.keys() & flags
    assert keywords[-1] == "options"


@pytest.mark.parametrize("call", [*JOB_OF_CALL, "analyze", "limit", "optimize_h", "load_pull", "read_design"])
def test_help_explains_every_keyword_and_expands_no_union(call):
    function = getattr(srft, call)
    assert not re.search(r"Union\[|collections\.abc|srft\.\w+\._", str(inspect.signature(function)))
    assert "Union[" not in pydoc.render_doc(function)

    docstring = inspect.getdoc(function)
    entries = re.findall(r"^\w+(?:,\s\w+)*(?= : |\n    )", docstring, re.MULTILINE)
    explained = set(re.findall(r"\w+", " ".join(entries)))
    assert inspect.signature(function).parameters.keys() - explained <= {"options"}
    assert "\nParameters\n----------\n" in docstring
    assert "\nExamples\n--------\n" in docstring


CALLS = {
    "match": lambda **options: srft.match(200, "1GHz", 1, **options),
    "Problem": lambda **options: srft.Problem(200, "1GHz", 1, **options),
    "amplifier": lambda **options: srft.amplifier(FET, "9GHz", 1, **options),
    "multiport": lambda **options: srft.multiport(PAIR, {1: "2GHz", 2: "2.6GHz"}, 1, **options),
    "tunable": lambda **options: srft.tunable(50 - 100j, ["1GHz", "2GHz"], 1, **options),
    "retune": lambda **options: srft.retune("series L 5nH", 50 - 20j, "1GHz", **options),
}


@pytest.mark.parametrize("call", CALLS)
def test_a_misspelt_keyword_gets_a_suggestion(call):
    with pytest.raises(srft.InputError, match="Did you mean 'package'"):
        CALLS[call](pakage="0402")


@pytest.mark.parametrize("call", ["amplifier", "multiport", "tunable", "retune"])
def test_an_option_outside_the_signature_is_refused_only_if_it_asks_for_something(call):
    assert CALLS[call](**dict.fromkeys(DECLARATIONS) | {"transformer": False}) == CALLS[call]()
    with pytest.raises(srft.InputError, match="no transformer"):
        CALLS[call](transformer=True)


COMPLETE_IN_IPYTHON = """
import json, sys
from IPython.core.completer import provisionalcompleter
from IPython.core.interactiveshell import InteractiveShell

shell = InteractiveShell.instance()
shell.Completer.use_jedi = sys.argv[1] == "True"
shell.run_cell("import srft")
offers = {}
with provisionalcompleter():
    for line in sys.argv[2:]:
        offers[line] = [completion.text for completion in shell.Completer.completions(line, len(line))]
print(json.dumps(offers))
"""


@pytest.mark.long
@pytest.mark.parametrize("use_jedi", [True, False])
def test_tab_in_ipython_completes_the_options_after_a_fresh_import(use_jedi, tmp_path):
    pytest.importorskip("IPython")
    starts = [f"srft.{call}(pack" for call in JOB_OF_CALL]
    lines = [*starts, "srft.match(", "srft.match(50, '1GHz', bal", "srft.amplifier(bal"]
    command = [sys.executable, "-c", COMPLETE_IN_IPYTHON, str(use_jedi), *lines]
    run = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"IPYTHONDIR": str(tmp_path)})
    assert run.returncode == 0, run.stderr
    offers = json.loads(run.stdout)
    assert [line for line in starts if "package=" not in offers[line]] == []
    assert {f"{name}=" for name in DECLARATIONS} <= set(offers["srft.match("])
    assert "balun=" in offers["srft.match(50, '1GHz', bal"]
    assert "balun=" not in offers["srft.amplifier(bal"]


RIGHT_CALLS = """
from typing import assert_type
import srft

design = srft.match(200, "1GHz", package="0402", inductance=(1e-9, "47nH"), notch=[4e9, "6GHz"], robust=None)
lna = srft.amplifier("fet.s2p", "4GHz", topology=["series C, shunt L", None], bias=True)
pair = srft.multiport("pair.s2p", {1: "2GHz"}, tune=2, topology={1: "shunt"}, efficiency={1: "60%"})
assert_type(srft.analyze(design, package="0402"), srft.Design)
assert_type(srft.analyze(design.ladder, 50, "1GHz"), srft.Design)
assert_type(srft.analyze(lna, changed={"C1": "1pF"}), srft.Amplifier)
assert_type(srft.analyze(pair), srft.AntennaDesign)
assert_type(srft.analyze("saved.json"), srft.Design | srft.Amplifier | srft.AntennaDesign)
"""
WRONG_CALLS = [
    'srft.match(200, "1GHz", pakage="0402")',
    'srft.Problem(200, "1GHz", pakage="0402")',
    'srft.amplifier("fet.s2p", "4GHz", pakage="0402")',
    'srft.multiport("pair.s2p", "1:2GHz", pakage="0402")',
    'srft.tunable(200, ["1GHz", "2GHz"], pakage="0402")',
    'srft.retune("series 0", 200, "1GHz", pakage="0402")',
    'srft.analyze("saved.json", pakage="0402")',
    'srft.match(200, "1GHz", transformer="yes")',
    'srft.amplifier("fet.s2p", "4GHz", max_vswr=2)',
    'srft.multiport("pair.s2p", "1:2GHz", balun="load")',
    'srft.retune("series 0", 200, "1GHz", topology="shunt")',
]


def with_keywords_written_out(script):
    """Replace each `**name` in a call by the entries of that dictionary, whose keys mypy cannot follow."""
    tree = ast.parse(script)
    dictionaries = {}
    for statement in tree.body:
        if isinstance(statement, ast.Assign) and isinstance(statement.value, ast.Dict):
            dictionaries[ast.unparse(statement.targets[0])] = statement.value
    for call in [node for node in ast.walk(tree) if isinstance(node, ast.Call)]:
        for keyword in [keyword for keyword in call.keywords if keyword.arg is None]:
            entries = dictionaries.get(ast.unparse(keyword.value))
            if entries:
                call.keywords.remove(keyword)
                call.keywords += map(ast.keyword, map(ast.literal_eval, entries.keys), entries.values)
    return ast.unparse(tree)


@pytest.mark.long
def test_mypy_accepts_the_calls_in_the_manual_and_rejects_wrong_keywords(tmp_path):
    pytest.importorskip("mypy")
    scripts = {"right": RIGHT_CALLS, "wrong": "\n".join(["import srft", *WRONG_CALLS])}
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        blocks = re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
        scripts[f"{page.parent.name}_{page.stem}".replace("-", "_")] = with_keywords_written_out("\n".join(blocks))
    paths = []
    for name, script in scripts.items():
        paths.append(tmp_path / f"{name}.py")
        paths[-1].write_text(script, encoding="utf-8")

    # The manual does not annotate its functions, nor test a result such as `spread` for None before it reads it.
    as_in_a_notebook = ["--allow-untyped-defs", "--disable-error-code=union-attr"]
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "--output=json", *as_in_a_notebook, *paths]
    run = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    findings = [json.loads(line) for line in run.stdout.splitlines() if line]
    errors = [(Path(finding["file"]).stem, finding) for finding in findings if finding["severity"] == "error"]
    rejected_lines = {error["line"] for script, error in errors if script == "wrong"}
    assert rejected_lines == set(range(2, len(WRONG_CALLS) + 2)), run.stderr
    other_errors = [f"{script}: {error['message']}" for script, error in errors if script != "wrong"]
    assert other_errors == []


def test_the_main_job_loads_nothing_that_it_does_not_need():
    script = "import srft, sys; srft.match(200, '1GHz'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {"matplotlib", "sympy", "mpmath", "srft.theory", "srft.polynomial.methods"}.isdisjoint(loaded)


if __name__ == "__main__":
    known = PINNED.read_text(encoding="utf-8").splitlines()
    PINNED.write_text("\n".join(dict.fromkeys([*known, *surface()])) + "\n", encoding="utf-8")
    old_table = re.escape(OPTIONS_HEADING) + r"(\|.*\n)*"
    page = re.sub(old_table, lambda _: options_table(), REFERENCE.read_text(encoding="utf-8"))
    REFERENCE.write_text(page, encoding="utf-8")
    imports = KEYWORDS.read_text(encoding="utf-8").partition(FIRST_KEYWORD_CLASS)[0]
    KEYWORDS.write_text(imports + keyword_classes(), encoding="utf-8")
