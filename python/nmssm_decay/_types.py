"""What the arguments can be."""

from collections.abc import Mapping
from os import PathLike
from typing import TypeAlias

from ._native import Spectrum

Particle: TypeAlias = str | int
"""A name such as "stop1", or the spectrum's PDG code."""

Point: TypeAlias = Spectrum | str | PathLike[str] | Mapping[str, float]
"""A spectrum, the path of an SLHA file, or Lagrangian parameters by name."""
