"""The ``workbench`` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from workbench import __version__
from workbench._checks import InputError

_OWN_COPIES = Path("workbench-notebooks")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console without β must not end the command
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and options.run is not _lab:
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    options.others = others
    try:
        return options.run(options)
    except (InputError, OSError) as error:
        return _complain(error)
    except KeyboardInterrupt:
        return 130


def _complain(error: Exception) -> int:
    print(f"workbench: {error}", file=sys.stderr)
    return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="workbench", description="Fish population dynamics in Jupyter.")
    parser.add_argument("--version", action="version", version=f"Fishery Workbench {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    lab = commands.add_parser(
        "lab",
        help="open the notebooks in JupyterLab",
        epilog="Other options go to JupyterLab, written as --no-browser or --port=8890.",
    )
    lab.add_argument("folder", nargs="?", type=Path, help=f"where your copies live (default: {_OWN_COPIES})")
    lab.set_defaults(run=_lab)

    report = commands.add_parser("report", help="run notebooks and write them as web pages")
    report.add_argument("notebooks", nargs="*", metavar="NAME_OR_PATH", help="a file, or part of a notebook's name")
    report.add_argument("--all", action="store_true", help="every notebook")
    report.add_argument("--out", type=Path, default=Path("reports"), metavar="DIR", help="default: reports")
    report.add_argument(
        "--set", action="append", default=[], type=_setting, metavar="name=value",
        help="move a control in every panel that has it; panel.name=value moves it in one",
    )  # fmt: skip
    report.add_argument("--show-code", action="store_true", help="include the code cells")
    report.set_defaults(run=_report)
    return parser


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise argparse.ArgumentTypeError(f"{text!r} must be written name=value, as in beta=4")
    return name.strip(), value.strip()


def _notebook_folder() -> Path:
    """The user's copies if they are here, else the package's own."""
    from workbench.report._notebooks import FOLDER

    return _OWN_COPIES if _OWN_COPIES.is_dir() else FOLDER


def _lab(options: argparse.Namespace) -> int:
    from jupyterlab.labapp import LabApp

    from workbench.report._notebooks import FOLDER, IN_CHECKOUT, copy_notebooks

    folder = (options.folder or (_notebook_folder() if IN_CHECKOUT else _OWN_COPIES)).resolve()
    if copied := copy_notebooks(folder) if folder != FOLDER else []:
        print(f"Copied {len(copied)} notebooks to {folder}")
    LabApp.launch_instance(
        [f"--ServerApp.root_dir={folder}", "--LabApp.default_url=/lab/tree/start_here.ipynb", *options.others]
    )
    return 0


def _report(options: argparse.Namespace) -> int:
    from workbench.report import ReportError, find_notebook
    from workbench.report._export import export_with_controls, require_known
    from workbench.report._notebooks import notebooks_in

    if bool(options.notebooks) == options.all:
        raise InputError("Name one or more notebooks, or pass --all, but not both.")
    folder = _notebook_folder()
    named = [find_notebook(name, folder).resolve() for name in options.notebooks]
    paths = list(dict.fromkeys(named)) or notebooks_in(folder)
    stems = [path.stem for path in paths]
    if twins := [str(path) for path in paths if stems.count(path.stem) > 1]:
        raise InputError(
            f"{' and '.join(twins)} would be written to the same page. Rename one, or use two --out folders."
        )
    settings = dict(options.set)
    status, offered = 0, set()
    for path in paths:
        try:
            page, names = export_with_controls(path, options.out, settings, options.show_code, strict=len(paths) == 1)
        except ReportError as error:
            status = _complain(error)
        else:
            offered |= names
            print(page, flush=True)
    if status == 0:
        require_known(settings, offered)
    return status
