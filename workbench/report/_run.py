"""Running a notebook in a fresh kernel."""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from workbench._checks import InputError
from workbench.report._settings import VARIABLE

COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")


class ReportError(RuntimeError):
    """A notebook did not run to its end."""


def run_notebook(path: Path, settings: Mapping[str, Any]) -> Any:
    """The executed notebook. The file is not changed."""
    import nbformat
    from jupyter_client.kernelspec import KernelSpecManager
    from nbclient import NotebookClient
    from nbclient.exceptions import DeadKernelError

    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"{path} is not a readable notebook. Give an .ipynb file saved by Jupyter.") from error

    def stop_at_error(cell: Any, cell_index: int, execute_reply: Mapping[str, Any]) -> None:
        reply = execute_reply["content"]
        if reply["status"] == "error" and "raises-exception" not in cell.metadata.get("tags", []):
            cause = COLOUR_CODES.sub("", f"{reply['ename']}: {reply['evalue']}")
            first_line = cell.source.strip().splitlines()[0]
            raise ReportError(f"{path.name} failed in cell {cell_index + 1}, which begins “{first_line}”. {cause}")

    client = NotebookClient(
        notebook,
        kernel_name="python3",
        resources={"metadata": {"path": str(path.parent)}},
        on_cell_executed=stop_at_error,
    )
    # With no folders to search, "python3" is this interpreter, whatever kernels the user has installed.
    client.create_kernel_manager().kernel_spec_manager = KernelSpecManager(kernel_dirs=[])
    client.extra_arguments = ["--log-level=ERROR"]
    try:
        return client.execute(env={**os.environ, VARIABLE: json.dumps(dict(settings), default=str)})
    except DeadKernelError as error:
        raise ReportError(f"The kernel died while running {path.name}. It may have run out of memory.") from error
