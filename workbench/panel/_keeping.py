"""Keeping a panel's settings, and those of its followers, in step with the file of the stock that it shows."""

from collections.abc import Mapping
from typing import Any

from workbench import assessment
from workbench.panel._controls import Control, DataForm, Source
from workbench.panel._shelf import Shelf
from workbench.panel._stock import as_json, choices_for, is_stock_file


class Keeper:
    """In a report it only reads."""

    def __init__(self, source: Source, controls: Mapping[str, Control], *, in_report: bool) -> None:
        self.source, self._options, self._in_report = source.name, list(source.options), in_report
        self.form = next(
            name for name, one in controls.items() if isinstance(one, DataForm) and one.source == source.name
        )
        self.shelf = Shelf(str(source.stocks), self._options)

    def opening(self) -> dict[str, Any]:
        last = None if self._in_report else self.shelf.last()
        return {self.source: last} if last else {}

    def kept(self, before: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
        """The ``changes`` to a panel's settings, once they are saved, with the choices of any stock that they open."""
        source, held = changes.get(self.source, before[self.source]), changes.get(self.form)
        if self._in_report:
            return dict(changes)
        if source not in self._options and not is_stock_file(source):
            source, table = self.shelf.stock_of(source), source
            held = held and as_json(choices_for(table, held) | {"source": source})
        if self.shelf.file_of(source) is None:
            self.shelf.leave_open(source)
            return dict(changes)
        if held not in (None, "{}"):
            earlier = before[self.form] if source == before[self.source] else "{}"
            self.shelf.save(source, *(self._own(source, one) for one in (earlier, held)))
        self.shelf.leave_open(source)
        return {**changes, self.source: source, self.form: self.shelf.choices(source)}

    def _own(self, source: str, held: str) -> dict[str, Any]:
        choices = assessment.pruned(choices_for(source, held))
        return {key: value for key, value in choices.items() if key not in ("source", "advice")}

    def advice(self, source: str, defaults: Mapping[str, Any]) -> dict[str, Any]:
        """The stock's own values of these settings. A stock that a panel started takes the ``defaults``."""
        path = self.shelf.file_of(source)
        if path is None or not path.exists() or (self._in_report and not is_stock_file(source)):
            return dict(defaults)
        saved, usual = self.shelf.advice(source), vars(assessment.Settings())
        if source in self.shelf.started or not is_stock_file(source):
            unsaid = {name: value for name, value in defaults.items() if name not in saved and value != usual[name]}
            self.save_advice(source, unsaid)
            saved |= unsaid
        return {name: saved.get(name, usual[name]) for name in defaults}

    def save_advice(self, source: str, settings: Mapping[str, Any]) -> None:
        if not self._in_report:
            self.shelf.save(source, {}, {"advice": dict(settings)} if settings else {})
