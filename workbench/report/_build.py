"""Several notebooks at once, each in its own kernel."""

import sys
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path
from typing import Any

import psutil
from tqdm import tqdm

from workbench._base.checks import whole
from workbench._base.cores import cores
from workbench._base.files import write_whole
from workbench._base.progress import progress_bar
from workbench._course.notebooks import find_notebook
from workbench._text import ENGLISH, InputError, Note, listed, translated
from workbench._text.catalogue import checked
from workbench.report._export import Made, Options, make_page, require_known
from workbench.report._folder import link_pages, place_for, write_index
from workbench.report._run import Kernel, ReportError

_MEMORY_OF_KERNEL = {False: 0.5e9, True: 1.2e9}  # bytes, for a plain page and for a live one
_BAR = "{percentage:3.0f}%|{bar}| {desc} [{elapsed}]"


def export_all(
    notebooks: Sequence[str | Path],
    out: str | Path = "reports",
    *,
    workers: int | None = None,
    language: str = ENGLISH,
    **choices: Any,
) -> bool:
    """`export` several notebooks at once, printing each page's path as it is written. False if any notebook failed.

    >>> from pathlib import Path
    >>> from workbench import report
    >>> empty = '{"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}'
    >>> _ = Path("mine.ipynb").write_text(empty)
    >>> report.export_all(["mine.ipynb"], "pages")
    pages/mine.html
    True
    """
    paths, out = list(dict.fromkeys(find_notebook(one).resolve() for one in notebooks)), Path(out)
    options = Options(**{"strict": len(paths) == 1, **choices})
    workers = _workers(options.live) if workers is None else whole("workers", workers, 1)
    shares = dict.fromkeys(paths, 0.0)
    # The longest first, so that no core is left to finish a long one alone.
    longest_first = sorted(paths, key=lambda path: -path.read_bytes().count(b"Panel(")) if workers > 1 else paths
    kernels = [Kernel(path, partial(shares.__setitem__, path), checked(language)) for path in longest_first]
    targets = {kernel.path: place_for(kernel.path.stem, out, kernel.language) for kernel in kernels}
    if twins := [str(path) for path in paths if list(targets.values()).count(targets[path]) > 1]:
        raise InputError(
            "{twins} would be written to the same page. Rename one, or use two --out folders.",
            twins=listed(twins, quoted=False),
        )

    written: list[Made] = []
    pool = ThreadPoolExecutor(workers)
    pending = {pool.submit(make_page, kernel, options): kernel for kernel in kernels}
    try:
        with progress_bar(total=len(paths), bar_format=_BAR, leave=False) as bar:
            while pending:
                for future in wait(pending, timeout=0.25).done:
                    path = pending.pop(future).path
                    shares[path] = 1
                    if made := _write(future, targets[path]):
                        written.append(made._replace(html=b""))
                bar.n = sum(shares.values())
                bar.set_description_str(
                    translated(Note("{n} of {total} pages", n=len(paths) - len(pending), total=len(paths)))
                )
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        _stop(pending)
        if written:
            link_pages(out)
    if len(written) == len(paths):
        require_known(options.settings, {name for made in written for name in made.offered})
    return len(written) == len(paths)


def _workers(live: bool) -> int:
    """Every core that this process may use, as far as the memory goes."""
    return max(1, min(cores(), int(psutil.virtual_memory().available / _MEMORY_OF_KERNEL[live])))


def _write(future: Future[Made], target: Path) -> Made | None:
    try:
        made = future.result()
    except ReportError as error:
        tqdm.write(f"workbench: {translated(str(error))}", file=sys.stderr)
        return None
    write_whole(target, made.html)
    write_index(target.parent)
    tqdm.write(str(target), file=sys.stdout)
    sys.stdout.flush()
    for note in made.notes:
        tqdm.write(f"workbench: {translated(note)}", file=sys.stderr)
    return made


def _stop(pending: dict[Future[Made], Kernel]) -> None:
    """A kernel may be only just starting, so the order is repeated until each has ended."""
    while running := [future for future in pending if not future.done()]:
        for future in running:
            pending[future].kill()
        wait(running, timeout=0.2)
