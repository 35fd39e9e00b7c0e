"""Running a notebook in a fresh kernel."""

import json
import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from workbench._course.lessons import translated_notebook, written_in
from workbench._course.settings import FILES_MIME, FRAMES_MIME, PROGRESS_MIME, VARIABLE
from workbench._text import ENGLISH, InputError, Note

COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")

# Notebooks already run side by side, and a linear algebra library's idle threads would only spin.
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


class ReportError(RuntimeError):
    """A notebook did not run to its end. It is made as a `Note` is."""

    def __init__(self, message: Any = "", /, **values: Any) -> None:
        super().__init__(Note(message, **values) if values else message)


def read_notebook(path: Path) -> Any:
    import nbformat

    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(
            "{path} is not a readable notebook. Give an .ipynb file saved by Jupyter.", path=path
        ) from error


class Kernel:
    """Runs ``notebook`` in memory; its file is not changed. ``tell`` hears what share of the frames is made.

    An English notebook is translated into ``language``. One that is already translated keeps its own.
    """

    def __init__(self, path: Path, tell: Callable[[float], None] = lambda share: None, language: str = ENGLISH) -> None:
        from nbclient import NotebookClient
        from nbformat import from_dict

        class Client(NotebookClient):
            def process_message(self, msg: dict[str, Any], cell: Any, cell_index: int) -> Any:
                if progress := msg["content"].get("data", {}).get(PROGRESS_MIME):
                    tell(progress["share"])
                return super().process_message(msg, cell, cell_index)

        self.path = path
        self.notebook = read_notebook(path)
        if language != ENGLISH and written_in(self.notebook) == ENGLISH:
            self.notebook = from_dict(translated_notebook(self.notebook, path.stem, language))
        self.language = written_in(self.notebook)
        self._client = Client(
            self.notebook,
            kernel_name="python3",
            resources={"metadata": {"path": str(path.parent)}},
            on_cell_executed=self._stop_at_error,
            extra_arguments=["--log-level=ERROR", "--HistoryManager.hist_file=:memory:"],
        )
        self._own_cell: Any = None

    @contextmanager
    def started(self, settings: Mapping[str, Any]) -> Iterator[None]:
        from nbclient.exceptions import DeadKernelError

        environment = {**_ONE_THREAD, **os.environ, VARIABLE: json.dumps(dict(settings), default=str)}
        environment["TQDM_DISABLE"] = "1"  # a progress bar has no place on a page
        try:
            with ExitStack() as running:
                try:
                    self._start(running, environment)
                except RuntimeError:  # now and then, one that starts beside others never answers
                    self._start(running, environment)
                yield
        except DeadKernelError as error:
            raise ReportError(
                "The kernel died while running {name}. It may have run out of memory.", name=self.path.name
            ) from error

    def _start(self, running: ExitStack, environment: Mapping[str, str]) -> None:
        from jupyter_client.kernelspec import KernelSpecManager

        # With no folders to search, "python3" is this interpreter, whatever kernels the user has installed.
        self._client.create_kernel_manager().kernel_spec_manager = KernelSpecManager(kernel_dirs=[])
        running.enter_context(self._client.setup_kernel(env=environment))

    def run_cells(self) -> list[str]:
        """Run the notebook, and return the paths of the data files that it read."""
        self._call("workbench.report._sources", "watch_files()")
        for place, cell in enumerate(self.notebook.cells):
            self._client.execute_cell(cell, place, execution_count=self._client.code_cells_executed + 1)
        return self._call("workbench.report._sources", "send_files()")[FILES_MIME]["files"]

    def frames(self, room: int, max_size: float) -> dict[str, Any]:
        """The panels that were shown, each at as many settings as fit in ``room`` bytes."""
        return self._call("workbench.panel._live._kernel", f"send_frames({room}, {max_size})")[FRAMES_MIME]

    def kill(self) -> None:
        """From another thread: end the kernel, whatever it is doing."""
        provisioner = getattr(self._client.km, "provisioner", None)
        if process := getattr(provisioner, "process", None):
            with suppress(OSError):
                process.kill()

    def _call(self, module: str, call: str) -> dict[str, Any]:
        """Call a function of ours in the kernel, leaving no name behind, and return what it displays."""
        from nbformat.v4 import new_code_cell

        self._own_cell = cell = new_code_cell(f"__import__({module!r}, fromlist=['_']).{call}")
        self.notebook.cells.append(cell)
        try:
            self._client.execute_cell(cell, len(self.notebook.cells) - 1, store_history=False)
        finally:
            self.notebook.cells.pop()
        return {kind: data for output in cell.outputs for kind, data in output.get("data", {}).items()}

    def _stop_at_error(self, cell: Any, cell_index: int, execute_reply: Mapping[str, Any]) -> None:
        reply = execute_reply["content"]
        if reply["status"] != "error" or "raises-exception" in cell.metadata.get("tags", []):
            return
        cause = COLOUR_CODES.sub("", f"{reply['ename']}: {reply['evalue']}")
        if cell is self._own_cell:
            raise ReportError("The report of {name} could not be made. {cause}", name=self.path.name, cause=cause)
        first_line = cell.source.strip().splitlines()[0]
        raise ReportError(
            "{name} failed in cell {cell}, which begins “{line}”. {cause}",
            name=self.path.name,
            cell=cell_index + 1,
            line=first_line,
            cause=cause,
        )
