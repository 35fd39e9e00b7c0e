"""What a notebook's results depend on: the data files that it reads, and the seeds in its code."""

import ast
import os
import site
import sys
import sysconfig
from pathlib import Path
from typing import Any

from workbench._course.settings import FILES_MIME

_DATA = (".csv", ".tsv", ".txt", ".dat", ".xls", ".xlsx", ".xlsm", ".ods", ".parquet", ".toml", ".run", ".ris", ".bib")
_SEEDED_BY_FIRST_ARGUMENT = ("default_rng", "seed", "Random", "RandomState")
_CONTROLS = ("controls", "Panel")  # a panel states its own seed, which a setting may have changed

_read: dict[Path, None] = {}
_written: set[Path] = set()


def watch_files() -> None:
    """In the kernel, before the first cell: note each file that is opened, by whatever library."""
    sys.addaudithook(_note)


def _note(event: str, arguments: tuple[Any, ...]) -> None:
    if event != "open" or not isinstance(arguments[0], str | os.PathLike):
        return
    name, _, flags = arguments
    if str(name).lower().endswith(_DATA):
        path = Path(name).absolute()
        if flags & (os.O_WRONLY | os.O_RDWR):
            _written.add(path)
        elif path not in _written:  # what the notebook wrote itself is a result
            _read[path] = None


def send_files() -> None:
    """In the kernel, after the last cell. Files that came with Python or a package are covered by the version."""
    from IPython.display import display

    package = str(Path(__file__).resolve().parents[1])
    libraries = [package, *site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("stdlib")]
    paths = [path.resolve() for path in _read if path.is_file() and not path.parent.name.endswith("-info")]
    own = [path for path in paths if not any(path.is_relative_to(Path(folder).resolve()) for folder in libraries)]
    display({FILES_MIME: {"files": list(map(str, own))}}, raw=True)


def seeds_in(code: str) -> list[int]:
    """The whole numbers that a cell writes as ``seed=1``, ``SEED = 1`` or ``default_rng(1)``."""
    from IPython.core.inputtransformer2 import TransformerManager

    try:
        tree = ast.parse(TransformerManager().transform_cell(code))
    except SyntaxError:  # in a cell that is meant to fail
        return []
    values: list[ast.expr] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and _last_name(node.func) not in _CONTROLS:
            values += [keyword.value for keyword in node.keywords if keyword.arg == "seed"]
            if _last_name(node.func) in _SEEDED_BY_FIRST_ARGUMENT:
                values += node.args[:1]
        elif isinstance(node, ast.Assign) and _last_name(node.targets[0]).lower() == "seed":
            values.append(node.value)
    return [value.value for value in values if isinstance(value, ast.Constant) and isinstance(value.value, int)]


def _last_name(node: ast.expr) -> str:
    return getattr(node, "attr", None) or getattr(node, "id", "")
