"""Scans to a Parquet table, on this machine's cores or on a Dask cluster."""

from __future__ import annotations

import json
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from . import _native
from ._native import Error, Spectrum
from ._options import DEFAULTS, Options
from ._tables import check_many
from ._types import Point

if TYPE_CHECKING:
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
    points: Iterable[Point | tuple[str, Point]],
    output: str | os.PathLike[str],
    options: Options = DEFAULTS,
    *,
    client: Client | None = None,
    chunk_size: int = 256,
) -> ScanSummary:
    """Writes the Parquet table of `nmssm-decay batch --summary`, with the points in their order.

    The work runs on the workers of a `distributed` client, or else on all cores. `points` is read as the work
    proceeds, and a pair gives a point its name. A point that fails is a row. `output` appears only when it is whole.
    """
    check_many(points, chunk_size=chunk_size)
    target = Path(os.path.realpath(output))
    if Path(output).suffix.lower() not in (".parquet", ".pq") or (target.exists() and not target.is_file()):
        raise Error(f"the output is {output}, but must be a file whose name ends in .parquet or .pq")
    named = (with_name(point, index) for index, point in enumerate(points))
    chunks = iter(lambda: list(islice(named, chunk_size)), [])
    if client is None:
        threads = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        with ThreadPoolExecutor(threads) as pool:
            return write(chunks, target, lambda chunk: pool.submit(compute, chunk, options), lambda: threads)

    def submit(chunk: Chunk) -> object:
        # Inside a partial, Dask neither searches the points for tasks nor hashes them.
        return client.submit(partial(compute, chunk, options), pure=False)

    return write(chunks, target, submit, lambda: sum(client.nthreads().values()))


def with_name(point: Point | tuple[str, Point], index: int) -> tuple[str, Point]:
    """A point under its name in the table, in a form that another process can use."""
    if isinstance(point, tuple):
        name, own = point
        return printable(name), with_name(own, index)[1]
    if isinstance(point, Spectrum):
        return str(index), point
    if isinstance(point, Mapping):
        # A generator may yield the same dictionary again and again.
        return json.dumps(dict(point), default=float), dict(point)
    return printable(os.fspath(point)), Path(point).absolute()


def printable(name: str) -> str:
    """Parquet holds UTF-8, which a file's name need not be."""
    return str(name).encode(errors="surrogateescape").decode(errors="replace")


def compute(chunk: Chunk, options: Options) -> tuple[bytes, int, int]:
    """The table of a chunk, and the numbers of its failures and its points."""
    return *_native.scan_chunk(chunk, options._checked), len(chunk)


def write(
    chunks: Iterator[Chunk], target: Path, submit: Callable[[Chunk], Any], threads: Callable[[], int]
) -> ScanSummary:
    """`submit` returns a future. `threads` is asked again and again, since workers come and go."""
    pending: deque[Any] = deque()
    points = failed = 0
    with TemporaryDirectory(prefix=".nmssm-decay-", dir=target.parent) as folder:
        draft = Path(folder, "scan.part")
        try:
            with closing(_native.ScanFile(draft)) as file:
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
