"""Recognises users' objects without importing the libraries that they come from."""

import os
import sys
from typing import Any, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def is_a(value: object, module: str, *classes: str) -> bool:
    """Whether `value` is of one of a module's `classes`. It is not if nobody imported that."""
    loaded = sys.modules.get(module)
    return isinstance(value, tuple(getattr(loaded, name, ()) for name in classes))


def is_path(value: object) -> TypeGuard[str | os.PathLike[str]]:
    """Whether `value` names a file."""
    return isinstance(value, str | os.PathLike)


def is_missing(value: Any) -> bool:
    """Whether `value` is None, NaN, or one of pandas' marks for an empty cell."""
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas.NA has no truth value.
        return True


def objects(values: Any) -> Array:
    """Make a flat array of `values` as they are: tuples stay whole, and 1 does not become "1"."""
    return np.fromiter(values, dtype=object, count=len(values))


def real_numbers(values: Any, what: str) -> NDArray[np.float64]:
    """Convert to doubles; masked entries become NaN."""
    try:
        array = np.asanyarray(values)
        if array.dtype.kind in "cmMV":
            raise TypeError(f"their type is {array.dtype}")
        doubles = np.ma.filled(array.astype(np.float64, copy=False), np.nan)
        return np.require(np.asarray(doubles), requirements=["ALIGNED", "C_CONTIGUOUS"])
    except (TypeError, ValueError, OverflowError) as cause:
        raise ValueError(f"{what} must be real numbers: {cause}") from None
