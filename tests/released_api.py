"""The public names and signatures, and the names that ``--set`` takes, as plain data.

``python tests/released_api.py`` records them at a release.
"""

import ast
import dataclasses
import inspect
import json
import pkgutil
from importlib import import_module
from pathlib import Path

from workbench import InputError, report
from workbench.panel import Choice, Slider

RECORD = Path(__file__).with_name("released_api.json")
SET = " --set "


def signature_of(function):
    """As "name", "name=default" and "*name" in order, with "*" before the keyword-only ones."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    written = []
    for one in parameters:
        if one.kind is one.KEYWORD_ONLY and not any(text.startswith("*") for text in written):
            written.append("*")
        stars = {one.VAR_POSITIONAL: "*", one.VAR_KEYWORD: "**"}.get(one.kind, "")
        is_plain = isinstance(one.default, str | int | float | tuple | None)
        default = "" if one.default is one.empty else f"={one.default!r}" if is_plain else "=..."
        if not one.name.startswith("_"):
            written.append(f"{stars}{one.name}{default}")
    return written


def _modules(package):
    yield package
    for found in pkgutil.iter_modules(getattr(package, "__path__", []), f"{package.__name__}."):
        if not found.name.rpartition(".")[2].startswith("_"):
            yield from _modules(import_module(found.name))


def _is_ours(thing):
    return getattr(thing, "__module__", "").startswith("workbench")


def _members(kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    own = [name for base in kind.__mro__ if _is_ours(base) for name in vars(base)]
    return [name for name in dict.fromkeys([*fields, *own]) if not name.startswith("_")]


def _flags():
    parser = import_module("workbench.cli")._parser()
    commands = next(action.choices for action in parser._actions if isinstance(action.choices, dict))
    for name, command in commands.items():
        yield from (f"workbench {name} {flag}" for action in command._actions for flag in action.option_strings)


def public_api():
    api = {flag: [] for flag in _flags()}
    for module in _modules(import_module("workbench")):
        defined = [name for name, thing in vars(module).items() if getattr(thing, "__module__", "") == module.__name__]
        for name in getattr(module, "__all__", [name for name in defined if not name.startswith("_")]):
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            api[path] = signature_of(thing) if inspect.isfunction(thing) or inspect.isclass(thing) else []
            for member in _members(thing) if inspect.isclass(thing) else []:
                method = getattr(thing, member, None)
                api[f"{path}.{member}"] = signature_of(method) if inspect.isroutine(method) else []
    return api


class _Variables(dict):
    """A notebook's variables, each worked out only when it is asked for."""

    def __init__(self, statements):
        self.statements = statements

    def __missing__(self, name):
        for statement in self.statements:
            if name in _names_set_by(statement):
                exec(compile(ast.Module([statement], []), "notebook", "exec"), self)
                return self[name]
        raise KeyError(name)


def _names_set_by(statement):
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return [one.asname or one.name for one in statement.names]
    if isinstance(statement, ast.Assign):
        return [node.id for target in statement.targets for node in ast.walk(target) if isinstance(node, ast.Name)]
    return [getattr(statement, "name", None)]


def panels_of(notebook):
    """Each panel's controls, by the panel's name. No model is run."""
    code = ast.parse("\n".join("".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"))
    variables, panels = _Variables(code.body), {}
    for call in ast.walk(code):
        if isinstance(call, ast.Call) and ast.unparse(call.func) == "Panel":
            _, draw, *controls = call.args
            panels[ast.unparse(draw)] = eval(ast.unparse(ast.List(controls)), variables)
    return panels


def _values_of(control):
    """Enough to tell whether a later control takes all that this one does."""
    if isinstance(control, Slider):
        step = control.step if isinstance(control.step, int) else control.step / 2
        return [control.low, round(control.low + step, 9), control.high]
    if isinstance(control, Choice) and control.ordered and not isinstance(control.value, str):
        return [*control.options, (control.options[0] + control.options[1]) / 2]
    return list(getattr(control, "options", [control.value]))


def _accepts(control, value):
    try:
        control._checked(value)
    except InputError:
        return False
    return True


def public_settings():
    """Values that each name takes, as in {"your_stock --set money.cost": [0, 100, 10000]}."""
    settings = {}
    for path in report.bundled_notebooks():
        panels = panels_of(json.loads(path.read_text(encoding="utf-8")))
        for panel, controls in panels.items():
            for control in controls:
                values = settings[f"{path.stem}{SET}{panel}.{control.name}"] = _values_of(control)
                namesakes = [other for others in panels.values() for other in others if other.name == control.name]
                bare = settings.setdefault(f"{path.stem}{SET}{control.name}", [])
                bare += [one for one in values if one not in bare and all(_accepts(other, one) for other in namesakes)]
    return settings


def recorded():
    """The record's signatures, and its settings."""
    record = json.loads(RECORD.read_text(encoding="utf-8"))
    settings = {name: values for name, values in record.items() if SET in name}
    return {name: value for name, value in record.items() if name not in settings}, settings


if __name__ == "__main__":
    signatures, settings = recorded()
    for name, values in public_settings().items():
        settings[name] = list(dict.fromkeys([*settings.get(name, []), *values]))
    record = signatures | public_api() | settings
    lines = (f"{json.dumps(name)}: {json.dumps(value, ensure_ascii=False)}" for name, value in record.items())
    RECORD.write_text("{\n" + ",\n".join(sorted(lines)) + "\n}\n", encoding="utf-8")
