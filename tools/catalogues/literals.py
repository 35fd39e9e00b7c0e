"""The English that Python code can show, found in its strings, so that the code needs no marks."""

import ast
import re
from collections.abc import Callable, Iterator, Sequence
from html import unescape
from itertools import count, product
from typing import NamedTuple

from workbench._text import sentences
from workbench._text.labels import labelled

_VALUE = re.compile(r"\{(\d+)\}")
_RUN_OF_VALUES = re.compile(r"(?:\{\d+\})+")
_FIELD = re.compile(r"(?<![\w^}])\{([a-z_]*)(?:![rs])?(?::[^{} ]*)?\}")
_TAG = re.compile(r"(?s)<style>.*?</style>|</?[a-z][a-z\d]*(?: [^<>]*)?>")
# A value that opens or ends a text, as its own sentence.
_GLUED_SENTENCE = re.compile(r"(?<=[\w})”%]\.)(?=\{\d+\}(?: |$))|(?<=^\{\d\}) (?=[A-Z][a-z]* [a-z])")
_CODE = re.compile(
    r"\\[dswbn.]|\(\?|\[\^|[a-z-]+: [\w%-]+;|\dpx|data:\S|^[\w.-]+\.[a-z]{2,5}$|^--?\w[\w-]*$|^#\w+$|%[Ymd]"
    r"|\{bar\}"
)
_ERRORS_FOR_READERS = ("InputError", "ReportError", "ValueError")
_CALLS_FOR_PROGRAMMERS = ("add_argument", "add_argument_group", "TypeVar", "NewType", "import_module", "query", "cast")
_ARGUMENTS_FOR_PROGRAMMERS = ("loc", "layout", "arrowstyle", "boxstyle", "connectionstyle", "method", "dtype", "freq")


class Literal(NamedTuple):
    text: str  # with {0}, {1} for values
    values: tuple[str, ...] = ()  # the code that gives each


def literals_in(code: str, rewordings: Sequence[Callable[[str], str]] = ()) -> Iterator[Literal]:
    """Each sentence or phrase, as it is shown: with labels for identifiers, and in each of its ``rewordings``."""
    for node in _strings(ast.parse(code)):
        values: list[str] = []
        for text in _variants(node, values):
            for wording in dict.fromkeys([text, *(_reworded(text, reword) for reword in rewordings)]):
                yield from literals_of(wording, values)


def _reworded(text: str, reword: Callable[[str], str]) -> str:
    """A value's braces would be taken for a dictionary's, so each value passes as a word."""
    return re.sub(r"VALUE(\d+)", r"{\1}", reword(_VALUE.sub(r"VALUE\1", text)))


def literals_of(text: str, values: Sequence[str] = ()) -> Iterator[Literal]:
    for run in _TAG.split(text):
        for sentence in sentences(_GLUED_SENTENCE.sub("\0", unescape(run))):
            for part in sentence.split("\0"):
                literal = _numbered(part.strip(), values)
                if _is_prose(literal.text):
                    yield literal._replace(text=labelled(literal.text))


def _numbered(text: str, values: Sequence[str]) -> Literal:
    """Values count from 0 in each sentence. Two with nothing between them cannot be told apart, so they are one."""
    runs, places = _RUN_OF_VALUES.findall(text), count()
    given = [[values[int(place)] for place in _VALUE.findall(run) if int(place) < len(values)] for run in runs]
    return Literal(_RUN_OF_VALUES.sub(lambda _: f"{{{next(places)}}}", text), tuple(map(" + ".join, given)))


def _is_prose(text: str) -> bool:
    """A lone word in lower case is more often a name in the code. Those that readers see are listed in words.txt."""
    words = re.findall(r"[A-Za-z]*[a-z]{2,}", re.sub(r"\$[^$]*\$|\w*_\w*|\b(?:[cm]m|kg|ln)\b", " ", text))
    is_phrase = re.search(r"\s|/year", text) or re.fullmatch(r"[A-Z][a-z’'–-]+[.:…?]?", text)
    return bool(words and is_phrase and not _CODE.search(re.sub(r"\$[^$]*\$", "", text)))


def _strings(node: ast.AST) -> Iterator[ast.expr]:
    if _is_for_programmers(node):
        return
    if isinstance(node, ast.expr) and _is_text(node):
        yield node
        inner = list(_values_in(node))
    else:
        inner = list(ast.iter_child_nodes(node))
    for child in inner:
        yield from _strings(child)


def _is_for_programmers(node: ast.AST) -> bool:
    match node:
        case ast.Expr(value=ast.Constant()) | ast.Assert() | ast.arg() | ast.Compare():
            return True
        case ast.Assign(targets=[ast.Name(id="__all__")]):
            return True
        case ast.keyword(arg=name):
            return name in _ARGUMENTS_FOR_PROGRAMMERS
        case ast.Call(func=ast.Attribute(value=ast.Name(id="re"))):
            return True
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)):
            return name in _CALLS_FOR_PROGRAMMERS or (name.endswith("Error") and name not in _ERRORS_FOR_READERS)
    return False


def _is_text(node: ast.expr) -> bool:
    match node:
        case ast.Constant(value=str()) | ast.JoinedStr():
            return True
        case ast.BinOp(left=left, op=ast.Add(), right=right):
            return _is_text(left) or _is_text(right)
        case ast.IfExp(body=body, orelse=otherwise):
            return _is_text(body) and _is_text(otherwise)
    return False


def _parts(node: ast.expr) -> list[ast.expr]:
    """What a text is made of, side by side."""
    match node:
        case ast.JoinedStr(values=parts):
            return [part.value if isinstance(part, ast.FormattedValue) else part for part in parts]
        case ast.BinOp(left=left, right=right):
            return [left, right]
    return []


def _values_in(node: ast.expr) -> Iterator[ast.AST]:
    for part in [node.test, node.body, node.orelse] if isinstance(node, ast.IfExp) else _parts(node):
        yield from _values_in(part) if _is_text(part) else [part]


def _variants(node: ast.expr, values: list[str]) -> list[str]:
    """A choice of words within a sentence gives a whole sentence for each, since other words may have to agree."""

    def place(code: str) -> str:
        values.append(code)
        return f"{{{len(values) - 1}}}"

    if not _is_text(node):
        return [place(ast.unparse(node))]
    if isinstance(node, ast.Constant):
        text = str(node.value)
        return [text if "$" in text else _FIELD.sub(lambda field: place(field[1]), text)]
    if isinstance(node, ast.IfExp):
        return [*_variants(node.body, values), *_variants(node.orelse, values)]
    return ["".join(parts) for parts in product(*(_variants(part, values) for part in _parts(node)))]
