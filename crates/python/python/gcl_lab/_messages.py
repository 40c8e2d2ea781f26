"""Passes on the command line's notes, warnings and errors, in Python's terms."""

import contextlib
import contextvars
import inspect
import itertools
import logging
import re
import warnings
from collections.abc import Iterable, Iterator
from typing import TypeVar

from gcl_lab._options import KINDS

T = TypeVar("T")

_LOGGER = logging.getLogger("gcl_lab")
_MUTED = contextvars.ContextVar("muted", default=False)
_FEW = 5
# Users' ids stand in backticks, and are matched only to be left alone.
_FLAG = re.compile(
    r"`[^`]*`|(?<![^\s(])--(?P<flag>[a-z]+(?:-[a-z]+)*)(?![\w-]|[./]\w)"
    r"(?: (?P<value>yes\|no|yes|no|\d+(?:\.\d+)?|auto|exact|sampled|none|comma|point|space|tab"
    r"|semicolon|cosine|euclidean|joint|local|infomap|louvain|leiden)\b)?"
)
_SWITCHES = {
    "directed": "directed=True",
    "undirected": "directed=False",
    "unweighted": "unweighted=True",
    "allow_missing": "allow_missing=True",
}
_TRUTHS = {"yes": "True", "no": "False", "yes|no": "True|False"}


class GclWarning(UserWarning):
    """An input may not mean what was intended, or a result needs care."""

    __module__ = "gcl_lab"


def in_keywords(message: str) -> str:
    """Rewrite `--alpha-max auto` as `alpha_max="auto"`, and so for every flag."""

    def keyword(match: re.Match[str]) -> str:
        name, value = (match["flag"] or "").replace("-", "_"), match["value"]
        if name not in KINDS and name != "communities":
            return match[0]
        if name in _SWITCHES:
            return _SWITCHES[name] + (f" {value}" if value else "")
        if value is None:
            return f"`{name}`"
        literal = value if value[0].isdigit() else _TRUTHS.get(value, f'"{value}"')
        return f"{name}={literal}"

    return _FLAG.sub(keyword, message)


@contextlib.contextmanager
def keywords_in_errors() -> Iterator[None]:
    """Apply `in_keywords` to any error that passes."""
    try:
        yield
    except (ValueError, MemoryError, RuntimeError) as error:
        if len(error.args) == 1 and isinstance(error.args[0], str):
            error.args = (in_keywords(error.args[0]),)
        raise


@contextlib.contextmanager
def prefixed(subject: str) -> Iterator[None]:
    """Begin the message of a ValueError with what it is about."""
    try:
        yield
    except ValueError as error:
        error.args = (f"{subject}: {error}",)
        raise


@contextlib.contextmanager
def muted() -> Iterator[None]:
    """Drop this thread's notes and warnings."""
    token = _MUTED.set(True)
    try:
        yield
    finally:
        _MUTED.reset(token)


def note(message: str) -> None:
    """Log what was dropped or inferred."""
    if not _MUTED.get():
        _LOGGER.info(in_keywords(message))


def warn(message: str) -> None:
    """Warn at the line that called the package."""
    if _MUTED.get():
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(in_keywords(message), GclWarning, stacklevel=level)


def relay(outcome: tuple[T, list[tuple[str, bool]]]) -> T:
    """Pass on what the native module has to say, and return what it made."""
    value, notes = outcome
    for message, is_warning in notes:
        (warn if is_warning else note)(message)
    return value


def first_few(names: Iterable[object]) -> str:
    """List the first few of `names`."""
    shown = [f"`{name}`" for name in itertools.islice(names, _FEW + 1)]
    return ", ".join(shown if len(shown) <= _FEW else [*shown[:_FEW], "…"])
