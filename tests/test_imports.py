"""Imports run one way. book/static/architecture.svg draws these layers."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
# A part of qpkit may import those on later lines, and none on its own line.
LAYERS = [
    {"__main__"},
    {"cli"},
    {"course"},
    {"show", "formats"},
    {"analysis"},
    {"qpkit"},  # the package itself, which loads the parts above only on first use
    {"methods"},
    {"result"},
    {"kkt"},
    {"accuracy"},
    {"certificates"},
    {"problem", "linalg"},
    {"text", "inputs", "labels"},
    {"arrays", "extras"},
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted(ROOT.glob("qpkit/**/*.py"))
}


def imports(module):
    """(module of qpkit, name) for everything that a module imports, inside functions too."""
    package = ".".join(FILES[module].parent.relative_to(ROOT).parts)
    for node in ast.walk(ast.parse(FILES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((each.name, "") for each in node.names if each.name in FILES)
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), package)
            for name in (each.name for each in node.names if home in FILES):
                yield (f"{home}.{name}", "") if f"{home}.{name}" in FILES else (home, name)


def part(module):
    return module.removeprefix("qpkit.").partition(".")[0]


IMPORTS = {module: set(imports(module)) for module in FILES}
PARTS = sorted({part(module) for module in IMPORTS})


@pytest.mark.parametrize("name", PARTS)
def test_a_part_imports_only_from_below(name):
    assert name in DEPTH, f"Give {name} a place in LAYERS, and in the picture."
    upward = [
        f"{module} imports {other}"
        for module in IMPORTS
        for other, _ in IMPORTS[module]
        if part(module) == name != part(other) and DEPTH[part(other)] <= DEPTH[name]
    ]
    assert upward == []


def test_no_modules_import_one_another_in_a_circle():
    graph = {module: {other for other, _ in IMPORTS[module]} for module in IMPORTS}
    assert set(TopologicalSorter(graph).static_order()) >= set(IMPORTS)


def test_no_module_imports_anothers_private_name():
    names = [(module, *each) for module in IMPORTS for each in IMPORTS[module]]
    assert [each for each in names if each[-1].startswith("_")] == []


def test_the_picture_names_every_part():
    picture = (ROOT / "book/static/architecture.svg").read_text("utf-8")
    labels = " ".join(re.findall(r'<text class="part"[^>]*>([^<]*)', picture))
    assert set(re.findall(r"\w+", labels)) >= set(PARTS) - {"__main__", "qpkit"}
