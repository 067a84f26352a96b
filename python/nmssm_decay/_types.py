"""What the arguments can be."""

from collections.abc import Iterable, Sequence
from os import PathLike
from typing import Any, Protocol, TypeAlias

from ._native import Spectrum


class Parameters(Protocol):
    """Numbers by name: a mapping, or a pandas Series."""

    def items(self) -> Iterable[tuple[Any, float]]: ...


class Changes(Protocol):
    """Numbers or formulas by name, as in the command's `--set`."""

    def items(self) -> Iterable[tuple[Any, float | str]]: ...


Particle: TypeAlias = str | int
"""A name such as "stop1" or "N2", a role such as "LSP" or "hSM", or the spectrum's PDG code."""

Point: TypeAlias = Spectrum | str | PathLike[str] | Parameters
"""A spectrum, the path of an SLHA file, or Lagrangian parameters by name."""

Command: TypeAlias = str | Sequence[str]
"""A spectrum program with its arguments, as one text or as words. No shell runs it."""
