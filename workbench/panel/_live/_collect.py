"""Filling a page's room with frames, and handing them to the report."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from workbench._text import translated
from workbench.panel._live._dials import Shown
from workbench.panel._live._frames import Frame, Painter
from workbench.panel._live._plan import Block, Key, Need, Plan

# Time is bounded by counting work and not by the clock, so that one command always gives one page.
# A frame is half a unit, and one more for each of its plots.
_WORK_PER_MEGABYTE = 195
_SLOW_PANEL = 3.5  # how much more a frame costs in a panel that redraws only on release
_WORK_ALLOWED = {Need.EXERCISES: 2, Need.SPARE: 1}  # as multiples of the page's work

_OVERBOOKING = 1.2  # frames on held axes are mostly smaller than the sample that they are judged by
_USUAL_PICTURE = 20_000  # bytes, where the sample failed
_FEWER_COLOURS = 24  # where the exercises would not fit otherwise
_PLOTS_IN_MEMORY = 1200

Job = tuple[Shown, Key]


@dataclass
class Album:
    """One panel's frames, in which each distinct picture, text and view is stored once."""

    frames: dict[str, list[Any]] = field(default_factory=dict)
    shelves: dict[str, dict[str, int]] = field(default_factory=dict)
    close_ups: dict[str, int] = field(default_factory=dict)  # the place among the pictures, by a frame's key
    size: int = 0  # bytes in the page

    def add(self, key: Key, frame: Frame, fixed: Sequence[str]) -> None:
        entry = [
            self._shelve("pictures", frame.picture),
            self._shelve("texts", translated(frame.outcome.sentence)),
            self._shelve("texts", frame.alt),
            self._shelve("details", frame.outcome.details),
            self._shelve("scales", frame.scale, in_page=False),
            self._shelve("boxes", json.dumps(frame.boxes)),
            [self._shelve("texts", words) for words in fixed],
        ]
        self.frames[",".join(map(str, key))] = entry
        self.size += len(json.dumps([key, entry]))

    def add_close_up(self, key: Key, frame: Frame) -> None:
        self.close_ups[",".join(map(str, key))] = self._shelve("pictures", frame.picture)
        self.size += len(json.dumps(key)) + 10

    def _shelve(self, name: str, item: str, in_page: bool = True) -> int:
        shelf = self.shelves.setdefault(name, {})
        if item not in shelf:
            shelf[item] = len(shelf)
            self.size += _bytes_in_page(name, item) if in_page else 0
        return shelf[item]

    def copy(self) -> "Album":
        shelves = {name: dict(shelf) for name, shelf in self.shelves.items()}
        return Album(dict(self.frames), shelves, dict(self.close_ups), self.size)


def _bytes_in_page(shelf: str, item: str) -> int:
    if shelf == "details":
        return len(item.encode()) + len("<template></template>\n")
    return len(json.dumps(item)) + 2 + 5 * sum(map(item.count, "<>&'"))  # those are written as \u003c is


class Collection:
    def __init__(self, panels: Sequence[Shown], room: int, max_size: float, tell: Callable[[float], None]) -> None:
        """``room`` is the bytes left for frames in a page of ``max_size`` MB. ``tell`` hears the share done."""
        self._plan = Plan(panels)
        self._room, self._work, self._tell = room, max(max_size, 8) * _WORK_PER_MEGABYTE, tell
        self._painters = {panel: Painter(panel, self._plan.dials[panel]) for panel in self._plan.panels}
        self._albums = {panel: Album() for panel in self._plan.panels}
        self._held: set[Job] = set()

    def make(self) -> dict[str, Any]:
        """The data of the page's script, or only the bytes ``needed`` if the essential frames do not fit."""
        blocks = self._plan.blocks()
        booked = self._book(blocks)
        jobs: dict[Job, int | None] = {}
        for number, block in enumerate(booked):
            for job in self._plan.frames(block):
                jobs.setdefault(job, None if block.need == Need.SPARE else number)
        self._sketch(jobs)
        by_need = {need: [block for block in booked if block.need == need] for need in Need}
        self._paint_all(by_need[Need.ESSENTIAL], len(jobs))
        if self._size > self._room:
            return {"needed": self._size}
        self._add_close_ups([block for block in by_need[Need.ESSENTIAL] if not block.dials])
        self._paint_all(by_need[Need.EXERCISES], len(jobs))
        self._add_close_ups(
            [block for block in by_need[Need.ESSENTIAL] if len(block.dials) == 1 and not block.panel.slow]
        )
        self._paint_all(by_need[Need.SPARE], len(jobs))
        for_exercises = [block for block in blocks if block.need == Need.EXERCISES]
        lacking = {block.panel.number for block in for_exercises if not self._held >= set(self._plan.frames(block))}
        working = [self._described(panel) for panel in self._plan.panels if self._plan.dials[panel]]
        return {"panels": working, "lacking": sorted(lacking)}

    @property
    def _size(self) -> int:
        return sum(album.size for album in self._albums.values())

    def _book(self, blocks: Sequence[Block]) -> list[Block]:
        """The blocks that are likely to fit in the page, and in its share of work."""
        sizes = self._sizes()
        needed = {job for block in blocks if block.need != Need.SPARE for job in self._plan.frames(block)}
        if sum(sizes[panel] for panel, _ in needed) > 0.9 * self._room:
            for painter in self._painters.values():
                painter.colours = _FEWER_COLOURS
            sizes = self._sizes()
        work = {panel: (0.5 + one.plots) * (_SLOW_PANEL if panel.slow else 1) for panel, one in self._painters.items()}
        booked: list[Block] = []
        jobs: set[Job] = set()
        for block in blocks:
            if block.need != Need.ESSENTIAL and block.size > self._work:
                continue  # too many even to list
            more = jobs | set(self._plan.frames(block))
            if block.need == Need.ESSENTIAL or (
                sum(sizes[panel] for panel, _ in more) <= _OVERBOOKING * self._room
                and sum(work[panel] for panel, _ in more) <= _WORK_ALLOWED[block.need] * self._work
            ):
                booked.append(block)
                jobs = more
        return booked

    def _sizes(self) -> dict[Shown, int]:
        """The likely bytes in a frame of each panel."""
        samples = {panel: painter.sample() for panel, painter in self._painters.items()}
        return {
            panel: (len(sample.picture) or _USUAL_PICTURE) + len(sample.outcome.details)
            for panel, sample in samples.items()
        }

    def _sketch(self, jobs: Mapping[Job, int | None]) -> None:
        """Each job comes with the number of the block whose axes should hold still together."""
        plots = 0
        for done, ((panel, key), sweep) in enumerate(jobs.items()):
            plots += self._painters[panel].plots
            self._painters[panel].sketch(key, sweep, keep=plots <= _PLOTS_IN_MEMORY)
            self._tell(0.6 * done / len(jobs))
        for painter in self._painters.values():
            painter.hold_still()

    def _paint_all(self, blocks: Sequence[Block], total: int) -> None:
        for block in blocks:
            earlier = {panel: album.copy() for panel, album in self._albums.items()}, set(self._held)
            self._paint(block, total)
            if block.need != Need.ESSENTIAL and self._size > self._room:
                self._albums, self._held = earlier

    def _add_close_ups(self, blocks: Sequence[Block]) -> None:
        for panel, key in dict.fromkeys(job for block in blocks for job in self._plan.frames(block)):
            album, painter = self._albums[panel].copy(), self._painters[panel]
            if painter.is_squashed(key) and ",".join(map(str, key)) not in album.close_ups:
                album.add_close_up(key, painter.close_up(key))
                if self._size + album.size - self._albums[panel].size > self._room:
                    return
                self._albums[panel] = album

    def _paint(self, block: Block, total: int) -> None:
        for panel, key in self._plan.frames(block):
            if block.need != Need.ESSENTIAL and self._size > self._room:
                return
            if (panel, key) not in self._held:
                painter = self._painters[panel]
                fixed = [panel.in_words(name, painter.settings(key)) for name in self._fixed(panel)]
                self._albums[panel].add(key, painter.paint(key), fixed)
                self._held.add((panel, key))
                self._tell(0.6 + 0.4 * len(self._held) / total)

    def _fixed(self, panel: Shown) -> list[str]:
        return [name for name in panel.controls if name not in {dial.name for dial in self._plan.own[panel]}]

    def _described(self, panel: Shown) -> dict[str, Any]:
        plan, album = self._plan, self._albums[panel]
        every_dial = [dial for dials in plan.own.values() for dial in dials]
        own = [
            {
                "number": every_dial.index(dial),
                "name": dial.name,
                "label": translated(panel.controls[dial.name].label),
                "kind": dial.kind,
                "start": dial.start,
                "stops": [panel.in_words(dial.name, {dial.name: value}) for value in dial.values],
            }
            for dial in plan.own[panel]
        ]
        presets = plan.presets(panel)
        return {
            "number": panel.number,
            "size": self._painters[panel].size,
            "dials": [every_dial.index(dial) for dial in plan.dials[panel]],
            "own": own,
            "fixed": self._fixed(panel),
            "cases": list(map(translated, presets)),
            "presets": [[[every_dial.index(dial), stop] for dial, stop in one.items()] for one in presets.values()],
            "frames": list(album.frames.items()),
            "closeUps": album.close_ups,
            "boxes": [json.loads(boxes) for boxes in album.shelves["boxes"]],
            **{name: list(album.shelves[name]) for name in ("pictures", "texts", "details")},
        }
