"""The panels that a notebook has shown, and the call with which the report asks for their frames."""

import gc

from IPython.display import display

from workbench._course.settings import FRAMES_MIME, PROGRESS_MIME
from workbench.panel._live._collect import Collection
from workbench.panel._live._dials import Shown

SHOWN: list[Shown] = []


def send_frames(room: int, max_size: float) -> None:
    last_told = 0.0

    def tell(share: float) -> None:
        nonlocal last_told
        if share >= last_told + 0.02:
            last_told = share
            gc.collect()
            gc.freeze()  # or the collector spends a quarter of the time searching figures that are still wanted
            display({PROGRESS_MIME: {"share": share}}, raw=True)

    display({FRAMES_MIME: Collection(SHOWN, room, max_size, tell).make()}, raw=True)
