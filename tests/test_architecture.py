"""The rules of docs/architecture.md that import-linter cannot check."""

import ast
from collections import Counter
from pathlib import Path

TESTS = Path(__file__).parent
PACKAGE = TESTS.parent / "srft"
SOURCES = {path.relative_to(PACKAGE): path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py")}
OF_OTHER_PROJECTS = {"_replace", "_asdict", "_fields", "_getframe", "_cache", "_rebuild", "_reduce"}


def test_no_package_holds_more_than_a_quarter_of_the_code():
    lines = Counter()
    for path, text in SOURCES.items():
        lines[path.parts[0]] += text.count("\n")
    assert max(lines.values()) <= lines.total() / 4


def test_no_module_reads_anothers_private_attributes():
    for path, text in SOURCES.items():
        nodes = list(ast.walk(ast.parse(text)))
        attributes = [(ast.unparse(node.value), node.attr) for node in nodes if isinstance(node, ast.Attribute)]
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        own |= {ast.unparse(node.target) for node in nodes if isinstance(node, ast.AnnAssign)}
        own |= {name for owner, name in attributes if owner in ("self", "cls")} | OF_OTHER_PROJECTS
        assert [name for _, name in attributes if name[0] == "_" != name[1:2] and name not in own] == [], path


def test_every_test_file_in_a_subfolder_names_a_module_or_a_package():
    strays = []
    for path in TESTS.glob("*/**/test_*.py"):
        folder = PACKAGE / path.parent.relative_to(TESTS)
        name = path.stem.removeprefix("test_")
        if not (folder / f"_{name}.py").exists() and not (folder / name / "__init__.py").exists():
            strays.append(path)
    assert strays == []
