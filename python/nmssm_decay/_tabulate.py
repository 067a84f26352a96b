"""Scans to a DataFrame with one row for each point."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from . import _native
from ._native import Error
from ._options import DEFAULTS, Options, with_model_of
from ._points import as_mapping, check_counts, checked_base, each, is_frame
from ._scan import CHUNKS_PER_THREAD, with_name
from ._types import Changes, Command, Point

if TYPE_CHECKING:
    import pandas
    from distributed import Client

Rows = list[list[float | str | None]]

POINTS_AT_ONCE = 2048
POINTS_PER_TASK = 256


def tabulate(
    points: Iterable[Point] | pandas.DataFrame,
    columns: Sequence[str] | str,
    options: Options = DEFAULTS,
    *,
    base: Point | None = None,
    changes: Changes | None = None,
    spectrum_from: Command | None = None,
    time_limit: float = 60.0,
    threads: int | None = None,
    client: Client | None = None,
) -> pandas.DataFrame:
    """The table of `nmssm-decay scan --column`: each point's parameters, these columns, `failure` and `notes`.

    With a `base`, the points are changes to it, and `changes` are numbers or formulas that every point sets, as with
    `--set`. The work runs on the workers of a `distributed` client, or else on `threads` threads. A DataFrame of points
    keeps its index.
    """
    import pandas

    check_counts(threads=threads)
    columns = [columns] if isinstance(columns, str) else list(columns)
    if spectrum_from is not None and "exclusions" not in columns:
        columns.append("exclusions")
    if client is not None and threads is not None:
        raise Error("threads has no effect with a client, whose workers have their own")
    parameters: list[dict[str, float]] = []

    def recorded(point: Point) -> Point:
        mapping = as_mapping(point)
        parameters.append(mapping or {})
        if client is not None:
            return with_name(point, 0)[1]
        return point if mapping is None else mapping

    copies = map(recorded, each(points))
    chunks = iter(lambda: list(islice(copies, POINTS_AT_ONCE if client is None else POINTS_PER_TASK)), [])
    first = next(chunks, [])
    options = with_model_of(options, next(iter(first), None) if base is None else base)
    checked = checked_base(base, changes, spectrum_from, time_limit, first, options.model)
    work = partial(compute, columns, options, checked, (threads or 0) if client is None else 1)
    chunks = chain([first] if first else [], chunks)
    rows = list(chain.from_iterable(map(work, chunks) if client is None else on_workers(client, work, chunks)))
    frame: Any = points if is_frame(points) else pandas.DataFrame(parameters, index=range(len(rows)))
    return pandas.concat([frame, pandas.DataFrame(rows, frame.index, [*columns, "failure", "notes"])], axis=1)


def compute(columns: list[str], options: Options, base: _native.Base | None, threads: int, chunk: list[Point]) -> Rows:
    return _native.tabulate(chunk, columns, options._checked, base, threads)


def on_workers(client: Client, work: Callable[[list[Point]], Rows], chunks: Iterator[list[Point]]) -> Iterator[Rows]:
    """The results in the chunks' order, with only a few chunks under way for each thread of the workers."""
    pending: deque[Any] = deque()
    try:
        for chunk in chunks:
            # Inside a partial, Dask neither searches the points for tasks nor hashes them.
            pending.append(client.submit(partial(work, chunk), pure=False))
            while len(pending) > CHUNKS_PER_THREAD * max(sum(client.nthreads().values()), 1):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
