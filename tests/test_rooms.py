"""A private name is used only inside its own package. The layers themselves are in pyproject.toml."""

import ast
from collections import defaultdict
from pathlib import Path

import workbench

PACKAGE = Path(workbench.__file__).parent
OF_NAMED_TUPLES = {"_replace", "_asdict", "_fields", "_make"}


def is_private(name):
    return name.startswith("_") and not name.endswith("_") and name not in OF_NAMED_TUPLES


def defined_in(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Store):
            is_own = isinstance(node, ast.Name) or ast.unparse(node.value) == "self"
            yield from [ast.unparse(node).removeprefix("self.")] if is_own else []


def trespasses(trees):
    """``trees`` are by path within the package, whose first part is the room."""
    rooms_of = defaultdict(set)
    for path, tree in trees.items():
        for name in defined_in(tree):
            rooms_of[name].add(path.parts[0])
    for path, tree in trees.items():
        room = path.parts[0]
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("workbench."):
                _, other, *inner = node.module.split(".")
                names = [*inner, *(one.name for one in node.names)] if other != room else []
                yield from (f"{path}: {other}.{name}" for name in names if is_private(name))
            elif isinstance(node, ast.Attribute | ast.keyword):
                name = node.attr if isinstance(node, ast.Attribute) else node.arg or ""
                if is_private(name) and rooms_of[name] and room not in rooms_of[name]:
                    yield f"{path}: {name} of {min(rooms_of[name])}"


def test_no_package_uses_a_private_name_of_another():
    trees = {path.relative_to(PACKAGE): ast.parse(path.read_text()) for path in PACKAGE.rglob("*.py")}
    assert sorted(set(trespasses(trees))) == []


def test_a_trespass_is_seen():
    sources = {
        "lake/_fish.py": "class Fish:\n    def _swim(self): self._swim()",
        "boat/net.py": "from workbench.lake._fish import Fish\nFish()._swim()",
    }
    found = trespasses({Path(name): ast.parse(source) for name, source in sources.items()})
    assert list(found) == ["boat/net.py: lake._fish", "boat/net.py: _swim of lake"]
