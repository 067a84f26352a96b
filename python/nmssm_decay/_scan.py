"""Scans to a Parquet table, on this machine's cores or on a Dask cluster."""

from __future__ import annotations

import json
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from . import _native
from ._native import Error, Spectrum
from ._options import DEFAULTS, Options, with_model_of
from ._points import as_mapping, check_counts, checked_base, each, parameter_names
from ._types import Changes, Command, Point

if TYPE_CHECKING:
    import pandas
    from distributed import Client

Chunk = list[tuple[str, Point]]

CHUNKS_PER_THREAD = 3
"""How many chunks are under way for each thread of the workers. It bounds the memory."""


@dataclass(frozen=True)
class ScanSummary:
    """How many points a scan wrote, and how many of them are failures."""

    points: int
    failed: int


def scan(
    points: Iterable[Point | tuple[str, Point]] | pandas.DataFrame,
    output: str | os.PathLike[str],
    options: Options = DEFAULTS,
    *,
    base: Point | None = None,
    changes: Changes | None = None,
    spectrum_from: Command | None = None,
    time_limit: float = 60.0,
    threads: int | None = None,
    client: Client | None = None,
    chunk_size: int = 256,
) -> ScanSummary:
    """Writes the Parquet table of `nmssm-decay scan`, with a row for each point and channel, in the points' order.

    The work runs on the workers of a `distributed` client, or else on `threads` threads, by default one for each core.
    `points` is read as the work proceeds, and a pair gives a point its name. The parameters of the first chunk's points
    are columns. With a `base`, the points are changes to it, and `changes` are numbers or formulas that every point
    sets. A point that fails is a row. `output` appears only when it is whole.
    """
    check_counts(threads=threads, chunk_size=chunk_size)
    target = Path(os.path.realpath(output))
    if Path(output).suffix.lower() not in (".parquet", ".pq") or (target.exists() and not target.is_file()):
        raise Error(f"the output is {output}, but must be a file whose name ends in .parquet or .pq")
    if client is not None and threads is not None:
        raise Error("threads has no effect with a client, whose workers have their own")
    named = (with_name(point, index) for index, point in enumerate(each(points)))
    first = list(islice(named, chunk_size))
    names = parameter_names(point for _, point in first)
    options = with_model_of(options, base)
    checked = checked_base(base, changes, spectrum_from, time_limit, (point for _, point in first), options.model)
    chunks = chain([first] if first else [], iter(lambda: list(islice(named, chunk_size)), []))

    def task(chunk: Chunk) -> Callable[[], tuple[bytes, int, int]]:
        # Inside a partial, Dask neither searches the points for tasks nor hashes them.
        return partial(compute, chunk, options, checked, names)

    new_file = partial(_native.ScanFile, parameters=names, base=checked)
    if client is not None:
        submit = partial(client.submit, pure=False)
        return write(
            chunks, target, new_file, lambda chunk: submit(task(chunk)), lambda: sum(client.nthreads().values())
        )
    count = threads or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
    with ThreadPoolExecutor(count) as pool:
        try:
            return write(chunks, target, new_file, lambda chunk: pool.submit(task(chunk)), lambda: count)
        finally:
            # After Ctrl-C the pool would wait for a spectrum program that hangs.
            if checked is not None:
                checked.stop()


def with_name(point: Point | tuple[str, Point], index: int) -> tuple[str, Point]:
    """A point under its name in the table, in a form that another process can use."""
    if isinstance(point, tuple):
        name, own = point
        return printable(name), with_name(own, index)[1]
    if isinstance(point, Spectrum):
        return str(index), point
    if isinstance(point, str | os.PathLike):
        return printable(os.fspath(point)), Path(point).absolute()
    if (mapping := as_mapping(point)) is None:
        raise TypeError(f"a point is a Spectrum, a path or a mapping of parameters, not {type(point).__name__}")
    return json.dumps(mapping, default=float), mapping


def printable(name: str) -> str:
    """Parquet holds UTF-8, which a file's name need not be."""
    return str(name).encode(errors="surrogateescape").decode(errors="replace")


def compute(chunk: Chunk, options: Options, base: _native.Base | None, names: list[str]) -> tuple[bytes, int, int]:
    """The table of a chunk, and the numbers of its failures and its points."""
    return *_native.scan_chunk(chunk, options._checked, base, names), len(chunk)


def write(
    chunks: Iterator[Chunk],
    target: Path,
    new_file: Callable[[Path], _native.ScanFile],
    submit: Callable[[Chunk], Any],
    threads: Callable[[], int],
) -> ScanSummary:
    """`submit` returns a future. `threads` is asked again and again, since workers come and go."""
    pending: deque[Any] = deque()
    points = failed = 0
    with TemporaryDirectory(prefix=".nmssm-decay-", dir=target.parent) as folder:
        draft = Path(folder, "scan.part")
        try:
            with closing(new_file(draft)) as file:
                while True:
                    room = CHUNKS_PER_THREAD * max(threads(), 1) - len(pending)
                    pending.extend(map(submit, islice(chunks, max(room, 0))))
                    if not pending:
                        break
                    table, failures, count = pending.popleft().result()
                    file.append(table)
                    points, failed = points + count, failed + failures
        finally:
            for future in pending:
                future.cancel()
        draft.replace(target)
    return ScanSummary(points, failed)
