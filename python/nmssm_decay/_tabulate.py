"""Scans to a DataFrame with one row for each point."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

from . import _native
from ._options import DEFAULTS, Options
from ._points import as_mapping, check_counts, checked_base, each, is_frame
from ._types import Command, Point

if TYPE_CHECKING:
    import pandas

POINTS_AT_ONCE = 2048


def tabulate(
    points: Iterable[Point] | pandas.DataFrame,
    columns: Sequence[str] | str,
    options: Options = DEFAULTS,
    *,
    base: Point | None = None,
    spectrum_from: Command | None = None,
    time_limit: float = 60.0,
    threads: int | None = None,
) -> pandas.DataFrame:
    """The table of `nmssm-decay scan --column`: each point's parameters, these columns, `failure` and `notes`.

    With a `base`, the points are changes to it, as with `--set`. A DataFrame of points keeps its index.
    """
    import pandas

    check_counts(threads=threads)
    columns = [columns] if isinstance(columns, str) else list(columns)
    copies = (point if (mapping := as_mapping(point)) is None else mapping for point in each(points))
    chunk = list(islice(copies, POINTS_AT_ONCE))
    checked = checked_base(base, spectrum_from, time_limit, chunk)
    parameters: list[dict[str, float]] = []
    rows: list[list[float | str | None]] = []
    while chunk:
        rows += _native.tabulate(chunk, columns, options._checked, checked, threads or 0)
        parameters += (as_mapping(point) or {} for point in chunk)
        chunk = list(islice(copies, POINTS_AT_ONCE))
    frame: Any = points if is_frame(points) else pandas.DataFrame(parameters, index=range(len(rows)))
    return pandas.concat([frame, pandas.DataFrame(rows, frame.index, [*columns, "failure", "notes"])], axis=1)
