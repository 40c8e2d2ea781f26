"""The keywords of the public functions: the command line's flags, with `_` for `-`."""

import difflib
import inspect
import numbers
import typing
from collections.abc import Collection, Mapping
from typing import Any, Literal, TypedDict

import numpy as np

from gcl_lab import _native

Options = dict[str, Any]

DEFAULT_CLUSTERER = next(iter(_native.parameters("cluster")))


class RunOptions(TypedDict, total=False):
    """How to run."""

    seed: int
    threads: int | None


class GraphOptions(RunOptions, total=False):
    """How to read a graph."""

    directed: bool | None
    undirected: bool
    unweighted: bool
    source_column: str | int | None
    target_column: str | int | None
    weight_column: str | int | None
    id_attribute: str | None
    graph_format: str | None
    header: bool | None
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    comment: str | None


class ModelOptions(GraphOptions, total=False):
    """How to read an embedding, and measure distances in it."""

    metric: Literal["euclidean", "cosine"]
    embedding_format: str | None
    embedding_header: bool | None
    embedding_ids: bool | None
    embedding_dim: int | None


class ScoreOptions(ModelOptions, total=False):
    """How to score."""

    clusterer: str | None
    alpha_min: float
    alpha_max: float | Literal["auto"]
    alpha_step: float
    prior: float
    method: Literal["auto", "exact", "sampled"]
    allow_missing: bool
    memory: int | None
    communities_header: bool | None


KINDS = typing.get_type_hints(ScoreOptions) | {
    "alpha": float,
    "parallel": bool,
    "per_vertex": bool,
    "rank_by": str,
}
_TYPES: dict[type, tuple[Any, str]] = {
    bool: ((bool, np.bool_), "True or False"),
    int: (numbers.Integral, "a whole number"),
    float: (numbers.Real, "a number"),
    str: (str, "a string"),
}
_RANGES = {
    "seed": range(2**64),
    "threads": range(1, 1025),
    "memory": range(1, 2**63),
    "embedding_dim": range(1, 2**31),
}


def check(given: Mapping[str, Any], allowed: type, **own: object) -> Options:
    """Check the `given` keywords and a function's `own`, and leave out those that are None."""
    _refuse_unknown(given, [*allowed.__annotations__, *own])
    options = {
        name: _typed(name, value) for name, value in {**given, **own}.items() if value is not None
    }
    if options.pop("undirected", False):
        if options.get("directed"):
            raise ValueError("directed=True cannot be used with undirected=True")
        options["directed"] = False
    if options.get("unweighted") and "weight_column" in options:
        raise ValueError("`weight_column` cannot be used with unweighted=True")
    return options


def check_algorithm(command: str, algorithm: str) -> list[str]:
    """Refuse an unknown algorithm; name the parameters of a known one."""
    algorithms = _native.parameters(command)
    if algorithm not in algorithms:
        raise ValueError(f"there is no algorithm {algorithm!r}; choose {', '.join(algorithms)}")
    return [name for name, *_ in algorithms[algorithm]]


def split(
    command: str, algorithm: str, given: Mapping[str, Any], allowed: type, **own: object
) -> tuple[Options, Options]:
    """Separate an algorithm's parameters from the other options, and check both."""
    declared = check_algorithm(command, algorithm)
    hint = f"; {algorithm} takes {', '.join(declared)}"
    _refuse_unknown(given, [*declared, *allowed.__annotations__, *own], hint)
    params = {name: given[name] for name in declared if given.get(name) is not None}
    for name, value in params.items():
        if isinstance(value, bool) or not isinstance(value, numbers.Real | str):
            raise TypeError(f"`{name}` must be one number or word, not {value!r}")
    others = {name: value for name, value in given.items() if name not in declared}
    return params, check(others, allowed, **own)


def with_parameters(docstring: str | None, command: str) -> str:
    """Add the declared parameters of a command's algorithms to its docstring."""
    lines = [inspect.cleandoc(docstring or "")]
    for algorithm, params in _native.parameters(command).items():
        lines += ["", f"Parameters of {algorithm}:"]
        for name, values, default, meaning in params:
            usual = "" if default is None else f"; default {default}"
            lines.append(f"    {name}: {meaning} ({values}{usual}).")
    return "\n".join(lines)


def _refuse_unknown(given: Collection[str], known: list[str], hint: str = "") -> None:
    for name in given:
        if name not in known:
            close = difflib.get_close_matches(name, known, n=1, cutoff=0.7)
            guess = f" (did you mean `{close[0]}`?)" if close else ""
            raise TypeError(f"there is no option `{name}`{guess}{hint}")


def _typed(name: str, value: Any) -> object:
    """Return `value` as the built-in type that its option declares."""
    declared = typing.get_args(KINDS[name]) or (KINDS[name],)
    # The native module checks the words of a Literal, with the command line's message.
    kinds = [kind if isinstance(kind, type) else str for kind in declared if kind is not type(None)]
    for kind in kinds:
        if isinstance(value, _TYPES[kind][0]) and (kind is bool or not isinstance(value, bool)):
            if (allowed := _RANGES.get(name)) and int(value) not in allowed:
                raise ValueError(
                    f"`{name}` must be from {allowed[0]} to {allowed[-1]}, not {value}"
                )
            return kind(value)
    expected = " or ".join(dict.fromkeys(_TYPES[kind][1] for kind in kinds))
    raise TypeError(f"`{name}` must be {expected}, not {value!r}")
