"""Decay tables. They stay in Rust, and each becomes a Python object when it is first asked for."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import EllipsisType
from typing import TYPE_CHECKING, Any

from . import _native
from ._cascade import Particles, cascade
from ._native import Error, Spectrum
from ._options import DEFAULTS, Options
from ._points import check_counts, each
from ._types import Particle, Point

if TYPE_CHECKING:
    import pandas

PICKLE_VERSION = 1


@dataclass(frozen=True)
class Channel:
    """One final state of a decay."""

    daughters: tuple[int, ...]
    """PDG codes, the sparticle first."""
    names: tuple[str, ...]
    ratio: float
    width: float
    """The partial width, QCD correction included."""
    tree: float
    """The partial width at its lowest order."""
    correction: float
    """The relative QCD correction, or 0."""
    error: float
    """An estimate of the integration error of `width`."""
    shift: float = 0.0
    """The part of `tree` that comes from the widths of mediators near a threshold."""


@dataclass(frozen=True)
class DecayTable:
    """The decays of one sparticle."""

    code: int
    name: str
    mass: float
    width: float
    """The total width, which is 0 for a stable particle."""
    lifetime: float
    """In seconds, and infinite for a stable particle."""
    decay_length: float
    """cτ in metres."""
    _channels: _native.Channels = field(repr=False, hash=False)
    _spectrum: Spectrum = field(repr=False, compare=False)
    _options: Options = field(default=DEFAULTS, repr=False, compare=False)

    @cached_property
    def channels(self) -> tuple[Channel, ...]:
        """The largest first."""
        return tuple(sorted((self._channel(*row) for row in self._channels.rows()), key=lambda channel: -channel.ratio))

    def channel(self, *daughters: Particle) -> Channel | None:
        """The channel with these daughters in any order, if the table has it."""
        row = self._find(daughters)
        return None if row is None else self._channel(*row)

    def ratio(self, *daughters: Particle | EllipsisType) -> float:
        """The branching ratio to these daughters in any order, which is 0 if the table lacks the channel.

        With `...` after them, it sums all channels that have them. A name with no sign is then either charge. A
        group, such as "l" or "q", sums over its members.
        """
        named = [daughter for daughter in daughters if daughter is not ...]
        if len(named) < len(daughters):
            return self._sum([*named, "..."])
        try:
            row = self._find(named)
        except Error:
            if not any(isinstance(daughter, str) for daughter in named):
                raise
            return self._sum(named)
        return 0.0 if row is None else row[1][0]

    def _sum(self, daughters: list[Particle]) -> float:
        return self._channels.sum(self._spectrum, self._options._checked, self.code, daughters)

    def _find(self, daughters: Iterable[Particle]) -> tuple[list[int], list[float]] | None:
        """Warns of a channel that is absent from every spectrum, which is likely a slip."""
        codes = [self._spectrum._code_with(daughter, self._options._checked) for daughter in daughters]
        row = self._channels.find(codes)
        if row is None and (reason := self._spectrum._impossibility(self.code, codes)):
            warnings.warn(reason, stacklevel=3)
        return row

    def _channel(self, daughters: list[int], values: list[float]) -> Channel:
        return Channel(tuple(daughters), tuple(map(self._spectrum.name, daughters)), *values)


class DecayTables(Mapping[Particle, DecayTable]):
    """The table of every sparticle, by name or PDG code. Its keys are the codes. `decays` makes one."""

    def __init__(self, computed: _native.Computed, options: Options) -> None:
        self._computed: _native.Computed | None = computed
        self._tables: dict[int, DecayTable] = {}
        self.spectrum = computed.spectrum()
        self.options = options

    @cached_property
    def notes(self) -> list[str]:
        """What the user should know about the spectrum and the result."""
        return self._native().notes()

    @cached_property
    def _codes(self) -> list[int]:
        return self._native().codes()

    def __getitem__(self, particle: Particle) -> DecayTable:
        try:
            code = self.spectrum._code_with(particle, self.options._checked)
        except (Error, OverflowError) as error:
            raise KeyError(str(error)) from None
        if code not in self._tables:
            values = None if self._computed is None else self._computed.table(code)
            if values is None and self.options.only:
                raise KeyError(f"{particle} has no table, since the option only does not name it")
            if values is None:
                raise KeyError(
                    f"{particle} has no table: only this spectrum's sparticles do, and with the option higgs_tables "
                    "its Higgs bosons and top, but not their antiparticles"
                )
            self._tables[code] = DecayTable(code, *values, self.spectrum, self.options)
        return self._tables[code]

    def __iter__(self) -> Iterator[int]:
        return iter(self._codes)

    def __len__(self) -> int:
        return len(self._codes)

    def rate(self, parents: Particles, condition: str, *, max_ctau: float | None = None) -> float:
        """The column `rate(parents, condition)`, as in `rate("N2 C1", "l == 3 and b == 0")`.

        A particle whose cτ exceeds `max_ctau` metres is not followed. A note on the cascade is a warning.
        """
        found = cascade(
            self.spectrum, parents, self.options, rates=condition, top=0, max_ctau=max_ctau, tables="computed"
        )
        for note in found.notes:
            if note not in self.notes:
                warnings.warn(note, stacklevel=2)
        return found.rates[condition.strip()]

    def to_slha(self, *, decays_only: bool = False) -> str:
        """What `nmssm-decay run` writes."""
        return self._native().slha(decays_only)

    def to_param_card(self) -> str:
        """What `nmssm-decay run --format param-card` writes. Each note on the card is a warning."""
        text, notes = self._native().param_card(self.options._checked)
        for note in notes:
            warnings.warn(note, stacklevel=2)
        return text

    def to_json(self) -> str:
        """What `nmssm-decay run --format json` writes."""
        return self._native().json()

    def __str__(self) -> str:
        return self._native().text()

    def __repr__(self) -> str:
        return f"<DecayTables of {len(self)} sparticles>"

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each channel, and one for each particle with no channel."""
        import pandas

        codes = [f"daughter{place}" for place in range(1, 5)]
        numbers = ["ratio", "width", "tree", "correction", "error", "shift"]
        rows: list[tuple[object, ...]] = []
        for table in self.values():
            parent = (table.code, table.name, table.mass, table.width, table.lifetime)
            for channel in table.channels:
                daughters = (*channel.daughters, *[None] * (len(codes) - len(channel.daughters)))
                rows.append((*parent, " ".join(channel.names), *daughters, *(getattr(channel, n) for n in numbers)))
            if not table.channels:
                rows.append((*parent, *[None] * (1 + len(codes) + len(numbers))))
        columns = ["parent", "parent_name", "mass", "total_width", "lifetime", "daughter_names", *codes, *numbers]
        types = dict.fromkeys(codes, "Int32") | dict.fromkeys(numbers, "float64")
        return pandas.DataFrame(rows, columns=columns).astype(types)

    def _native(self) -> _native.Computed:
        """A pickle holds every number, but no Rust object. Only the text formats need that again."""
        if self._computed is None:
            self._computed = _native.compute(self.spectrum, self.options._checked)
        return self._computed

    def __getstate__(self) -> dict[str, Any]:
        parts = {"spectrum": self.spectrum, "options": self.options, "notes": self.notes}
        return {"version": PICKLE_VERSION, "tables": list(self.values()), **parts}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > PICKLE_VERSION:
            raise Error("these tables were pickled by a later version of nmssm_decay")
        self.spectrum, self.options, self.notes = state["spectrum"], state["options"], state["notes"]
        self._computed, self._tables = None, {table.code: table for table in state["tables"]}
        self._codes = list(self._tables)


def decays(point: Point, options: Options = DEFAULTS) -> DecayTables:
    """The decay tables of a spectrum, of an SLHA file, or of a mapping of parameters. It releases the GIL."""
    return DecayTables(_native.compute(point, options._checked), options)


def decays_many(
    points: Iterable[Point] | pandas.DataFrame, options: Options = DEFAULTS, *, threads: int | None = None
) -> list[DecayTables | Error | OSError]:
    """`decays` for each point, on all cores by default and with the GIL released.

    A point that fails has its exception in its place in the list.
    """
    check_counts(threads=threads)
    results = _native.compute_many(list(each(points)), options._checked, threads or 0)
    return [DecayTables(result, options) if isinstance(result, _native.Computed) else result for result in results]
