"""The ``workbench`` command."""

import argparse
import io
import signal
import sys
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from threading import current_thread, main_thread
from typing import Any

from workbench import __version__
from workbench._base.files import require_writable, write_csv
from workbench._course.notebooks import COPIES_WITHOUT_ANSWERS, OWN_COPIES, notebook_folder, notebooks_in
from workbench._text import ENGLISH, InputError, current, languages, speaking, translated


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console without β must not end the command
    interrupted = []

    def interrupt(*_: Any) -> None:
        interrupted.append(True)  # a library that is being loaded turns the interruption into an error of its own
        raise KeyboardInterrupt

    is_heard = current_thread() is main_thread() and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if is_heard:
        signal.signal(signal.SIGINT, interrupt)
    try:
        return _parsed_and_run(arguments)
    except BaseException as error:
        if not (interrupted or isinstance(error, KeyboardInterrupt)):
            raise
        words = [word for one in arguments or sys.argv for word in one.split("=")]
        with speaking(next((one for one in languages() if one in words), ENGLISH)):
            _complain(InputError("Stopped by Ctrl+C. Your files are as they were."))
        return 130
    finally:
        if is_heard:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _parsed_and_run(arguments: Sequence[str] | None) -> int:
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and options.run is not _open_lab:
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    options.others = others
    try:
        with speaking(getattr(options, "language", ENGLISH)):
            return _run(options)
    except InputError as error:  # there is no such language
        return _complain(error)


def _run(options: argparse.Namespace) -> int:
    try:
        return options.run(options)
    except (InputError, OSError) as error:
        return _complain(error)


def _complain(error: Exception) -> int:
    print(f"workbench: {translated(str(error))}", file=sys.stderr)
    return 1


def _parser() -> argparse.ArgumentParser:
    from workbench.cli import _assess_flags  # here, since it loads the reader

    parser = argparse.ArgumentParser(prog="workbench", description="Fish population dynamics in Jupyter.")
    parser.add_argument("--version", action="version", version=f"Fishery Workbench {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    lab = commands.add_parser(
        "lab",
        help="open the notebooks in JupyterLab",
        epilog="Other options go to JupyterLab, written as --no-browser or --port=8890.",
    )
    lab.add_argument("folder", nargs="?", type=Path, help=f"where your copies live (default: {OWN_COPIES})")
    lab.add_argument(
        "--no-answers", dest="answers", action="store_false",
        help=f"make copies without the exercises' answers (default folder: {COPIES_WITHOUT_ANSWERS})",
    )  # fmt: skip
    lab.set_defaults(run=_open_lab)

    report = commands.add_parser("report", help="run notebooks and write them as web pages")
    report.add_argument("notebooks", nargs="*", metavar="NAME_OR_PATH", help="a file, or part of a notebook's name")
    report.add_argument("--all", action="store_true", help="every notebook")
    report.add_argument("--no-answers", dest="answers", action="store_false", help="leave out the exercises' answers")
    report.add_argument("--out", type=Path, default=Path("reports"), metavar="DIR", help="default: reports")
    report.add_argument(
        "--set", action="append", default=[], type=_setting, metavar="name=value",
        help="move a control in every panel that has it; panel.name=value moves it in one",
    )  # fmt: skip
    report.add_argument("--show-code", action="store_true", help="include the code cells")
    report.add_argument("--live", action="store_true", help="make the sliders and menus work in the page")
    report.add_argument("--max-size", type=float, metavar="MB", help="of a live page; default 8")
    report.add_argument("--workers", type=int, metavar="N", help="notebooks run at once; default: one for each core")
    report.set_defaults(run=_report)

    assess = commands.add_parser("assess", help="assess a stock from its files, as one web page")
    _assess_flags.add_to(assess)
    assess.set_defaults(run=_assess_stock)

    for command in (lab, report, assess):
        command.add_argument("--language", default=ENGLISH, help=f"{' or '.join(languages())}; default {ENGLISH}")

    sweep = commands.add_parser("sweep", help="run an experiment of the Santos model, or resume it")
    sweep.add_argument("experiment", metavar="EXPERIMENT.toml", help="a file, or a thesis's, such as anjos2017_grid")
    sweep.add_argument("--out", type=Path, metavar="FILE", help="default: the experiment's name with .csv")
    sweep.add_argument("--replicates", type=int, metavar="N", help="in place of the file's")
    sweep.add_argument("--workers", type=int, metavar="N", help="default: every core")
    sweep.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster")
    sweep.set_defaults(run=_sweep)

    reproduce = commands.add_parser("reproduce", help="recompute the printed tables, and score the agreement")
    reproduce.add_argument("tables", nargs="*", metavar="NAME", help="such as anjos2017 or anjos2017-5.3; default all")
    reproduce.add_argument("--csv", type=Path, metavar="FILE", help="write every value there, printed and ours")
    reproduce.set_defaults(run=_reproduce)
    return parser


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise argparse.ArgumentTypeError(f"{text!r} must be written name=value, as in beta=4")
    return name.strip(), value.strip()


def _open_lab(options: argparse.Namespace) -> int:
    from workbench.cli._lab import open_lab

    open_lab(options.folder, options.answers, current(), options.others)
    return 0


def _assess_stock(options: argparse.Namespace) -> int:
    from workbench.cli._assess import run

    print(run(options))
    return 0


def _sweep(options: argparse.Namespace) -> int:
    from workbench import santos

    experiment = santos.load_experiment(options.experiment)
    if options.replicates is not None:
        experiment = replace(experiment, replicates=options.replicates)
    out = options.out or Path(f"{Path(options.experiment).stem}.csv")
    require_writable(out.parent)
    journal = out.with_name(f"{out.name}.jsonl")
    if out.exists() and not journal.exists():
        raise InputError("{out} exists, and is not this sweep's. Move it, or choose another --out.", out=out)
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # the failures are listed below
            table = santos.sweep(experiment, workers=options.workers, scheduler=options.scheduler, journal=journal)
    except KeyboardInterrupt:
        print(
            f"Stopped. The finished runs are in {journal}, and the same command resumes.",
            file=sys.stderr,
        )
        return 130
    write_csv(out, table)
    print(f"{len(table)} rows in {out}")
    failures = table.loc[table["status"] == "failed", "error"].value_counts()
    for error, count in failures.head(20).items():
        print(f"workbench: {count} failed: {error}", file=sys.stderr)
    return int(len(failures) > 0)


def _reproduce(options: argparse.Namespace) -> int:
    from workbench.cli import _scoreboard as scoreboard
    from workbench.published import compare

    names, comparisons = scoreboard.chosen(options.tables), []
    if options.csv:
        require_writable(options.csv.parent)
    print(scoreboard.HEADING, flush=True)
    for comparison in map(compare, names):
        comparisons.append(comparison)
        print(scoreboard.lines(comparison), flush=True)
    print(scoreboard.verdict(comparisons))
    if options.csv:
        write_csv(options.csv, scoreboard.all_values(comparisons))
    return int(any(len(comparison.failures) for comparison in comparisons))


def _report(options: argparse.Namespace) -> int:
    from workbench.report import export_all, find_notebook

    if bool(options.notebooks) == options.all:
        raise InputError("Name one or more notebooks, or pass --all, but not both.")
    if options.max_size is not None and not options.live:
        raise InputError("--max-size limits live pages. Add --live, or leave it out.")
    require_writable(options.out)
    language = current()
    folder = notebook_folder(language)
    paths = [find_notebook(name, folder, language=language) for name in options.notebooks] or notebooks_in(
        folder, language
    )
    is_whole = export_all(
        paths,
        options.out,
        workers=options.workers,
        language=language,
        settings=dict(options.set),
        show_code=options.show_code,
        answers=options.answers,
        live=options.live,
        **({} if options.max_size is None else {"max_size": options.max_size}),
    )
    return 0 if is_whole else 1
