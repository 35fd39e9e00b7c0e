"""Programs written against a release keep working."""

import json
from functools import cache

import pytest
from released_api import SET, panels_of, public_api, recorded

from workbench import InputError, report
from workbench._base.released import routed_settings
from workbench._course.settings import VARIABLE, requested_settings


def _parts(signature):
    """The names that may be given by position, and each name's default."""
    names = [text.partition("=")[0] for text in signature]
    first_star = next((place for place, name in enumerate(names) if name.startswith("*")), len(names))
    defaults = dict(text.partition("=")[::2] for text in signature if text != "*")
    return names[:first_star], defaults


def breaks(old, new):
    (old_places, old_defaults), (new_places, new_defaults) = _parts(old), _parts(new)
    found = [] if new_places[: len(old_places)] == old_places else ["the positions changed"]
    for name, default in old_defaults.items():
        if name.startswith("*"):
            stars = name.count("*")
            found += [] if any(other.count("*") == stars for other in new_defaults) else [f"{name} is gone"]
        elif name not in new_defaults:
            found.append(f"{name} is gone")
        elif default and new_defaults[name] != default:
            found.append(f"{name} has another default")
    added = (name for name, default in new_defaults.items() if name not in old_defaults and not default)
    return found + [f"{name} is new and required" for name in added if not name.startswith("*")]


def test_every_released_name_argument_and_flag_still_holds():
    (released, _), now = recorded(), public_api()
    found = {name: breaks(old, now[name]) if name in now else ["gone"] for name, old in released.items()}
    assert {name: reasons for name, reasons in found.items() if reasons} == {}


@pytest.mark.parametrize(
    "new", [["b", "a=1"], ["a", "*", "b=1"], ["a", "b=2"], ["a", "b"], ["a"], ["a", "b=1", "*", "c"]]
)
def test_each_kind_of_break_is_seen(new):
    assert breaks(["a", "b=1"], new)
    assert not breaks(["a", "b=1"], ["a", "b=1", "*", "c=2", "**others"])


@cache
def _notebook(name):
    notebook = json.loads(report.find_notebook(name).read_text(encoding="utf-8"))
    return notebook["metadata"], panels_of(notebook)


@pytest.fixture
def moved_by(monkeypatch):
    """The controls that these settings move in a report of the notebook, and where to."""

    def moved(notebook, settings):
        metadata, panels = _notebook(notebook)
        monkeypatch.setenv(VARIABLE, json.dumps(routed_settings(settings, metadata)))
        found = {}
        for panel, controls in panels.items():
            by_name = {control.name: control for control in controls}
            for name, value in requested_settings(panel, by_name).items():
                found[f"{panel}.{name}"] = by_name[name]._checked(value)
        return found

    return moved


def test_every_released_setting_still_moves_a_control_to_its_value(moved_by):
    faults = {}
    for entry, values in recorded()[1].items():
        notebook, name = entry.split(SET)
        for value in values:
            try:
                moved = moved_by(notebook, {name: str(value)})
            except InputError as error:
                faults[entry] = str(error)
                continue
            if set(moved.values()) != {value}:
                faults[entry] = f"{value} gives {moved}"
    assert faults == {}


@pytest.mark.parametrize(
    ("settings", "moved"),
    [
        ({"cost": "100"}, {"best_rule.cost": 100}),
        ({"cost": "101"}, {"money.cost": 101}),
        ({"cost": 3000, "best_rule.cost": 20}, {"money.cost": 3000, "best_rule.cost": 20}),
        ({"cost": "30", "money.cost": "50"}, {"best_rule.cost": 30, "money.cost": 50}),
        ({"money.cost": "500", "cost": "3000"}, {"money.cost": 500}),
        ({"best_rule.encounter": "0.6", "encounter": "0.2"}, {"maps.encounter": 0.6}),
        ({"maps.encounter": "0.3", "best_rule.encounter": "0.6"}, {"maps.encounter": 0.3}),
        ({"seed": "7"}, {"best_rule.seed": 7}),
        # A report of several notebooks hands on what is meant for the lessons.
        ({"boats": "1000", "encounter": "0"}, {"money.boats": 1000, "maps.encounter": 0}),
    ],
)
def test_names_with_two_meanings_reach_the_right_panel_of_your_stock(moved_by, settings, moved):
    assert moved_by("your_stock", settings) == moved


def test_a_cost_that_is_no_number_is_refused(moved_by):
    with pytest.raises(InputError, match="cost"):
        moved_by("your_stock", {"cost": "dear"})


def test_other_notebooks_and_older_copies_keep_their_own_names():
    settings = {"cost": "50", "best_rule.encounter": "0.6"}
    assert routed_settings(settings, {}) == settings
