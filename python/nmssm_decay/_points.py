"""Many points: grids, random samples, and what the functions that take them share."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native
from ._native import Error, Model, Spectrum
from ._types import Changes, Command, Point

if TYPE_CHECKING:
    import pandas

Range = tuple[float | str, ...] | str | Set[float]
Item = TypeVar("Item")


def grid(ranges: Mapping[str, Range] | None = None, /, **keywords: Range) -> pandas.DataFrame:
    """The points of `nmssm-decay scan`, a row for each. A range is (first, last, points), and "log" may follow.

    A list of values is a text such as "1,2,5", or a set. A name such as "M1,M2" gives both the same values.
    """
    return planned({**(ranges or {}), **keywords}, None)


def sample(
    count: int, ranges: Mapping[str, Range] | None = None, /, *, seed: int = 1, **keywords: Range
) -> pandas.DataFrame:
    """The points of `nmssm-decay scan --random`. A range is (low, high), and "log" may follow."""
    check_counts(count=count)
    return planned({**(ranges or {}), **keywords}, (count, seed))


def planned(ranges: Mapping[str, Range], random: tuple[int, int] | None) -> pandas.DataFrame:
    import pandas

    if not ranges:
        raise Error("give a range for at least one parameter, such as M1=(100, 400, 7)")
    # `lambda` is a keyword in Python.
    names = ["lambda" if name == "lambda_" else name for name in ranges]
    columns = _native.plan(list(zip(names, map(as_text, ranges.values()), strict=True)), random)
    if len(dict(columns)) < len(columns):
        raise Error("a name is given twice")
    return pandas.DataFrame(dict(columns))


def as_text(values: Range) -> str:
    if isinstance(values, Set):
        return ",".join(map(str, sorted(values)))
    return values if isinstance(values, str) else ":".join(map(str, values))


def is_frame(points: object) -> bool:
    return hasattr(points, "itertuples")


def each(points: Iterable[Item] | pandas.DataFrame) -> Iterator[Item | dict[str, float]]:
    """A DataFrame's points are its rows. One point is refused, since its letters or keys would pass for paths."""
    given: Any = points
    is_series = hasattr(given, "items") and getattr(getattr(given, "dtype", None), "kind", "") in ("f", "i", "u")
    if is_series or isinstance(given, str | os.PathLike | Mapping | Spectrum):
        raise TypeError(f"expected an iterable of points, not one {type(points).__name__}")
    if is_frame(given):
        return (dict(zip(given.columns, row, strict=True)) for row in given.itertuples(index=False))
    return iter(points)


def as_mapping(point: object) -> dict[str, float] | None:
    """A copy of a point's parameters, since a generator may yield the same dictionary again and again."""
    return dict(point.items()) if hasattr(point, "items") else None


def parameter_names(points: Iterable[object]) -> list[str]:
    """Those that any of the points has, in the order in which they first appear."""
    return list({name: None for point in points for name in as_mapping(point) or {}})


def checked_base(
    base: Point | None,
    changes: Changes | None,
    spectrum_from: Command | None,
    time_limit: float,
    first: Iterable[object],
    model: Model | None,
) -> _native.Base | None:
    """Refuses, before any work, a name among the first points that the base does not have."""
    if base is None:
        if spectrum_from is not None:
            raise Error("spectrum_from needs a base: the input file that the program gets, with each point's changes")
        if changes is not None:
            raise Error("changes needs a base: the input file or the parameters that they apply to")
        return None
    fixed = [] if changes is None else list(changes.items())
    checked = _native.Base(_native.text_of(base), spectrum_from, time_limit, fixed, model)
    for names in {tuple(as_mapping(point) or {}) for point in first}:
        checked.check(names)
    return checked


def check_counts(**counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and count < 1:
            raise Error(f"{name} is {count}, but must be 1 or more")
