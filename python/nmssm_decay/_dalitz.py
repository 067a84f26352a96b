"""The distribution of a three-body width, as numpy arrays."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._native import Error
from ._options import DEFAULTS, Options
from ._types import Particle, Point

Array = NDArray[np.float64]


class DalitzPlot:
    """The differential width of one three-body channel.

    The daughters are numbered 0, 1 and 2 as they are given, and sij is the squared invariant mass of i and j.
    """

    def __init__(
        self, point: Point, parent: Particle, daughters: Sequence[Particle], options: Options = DEFAULTS
    ) -> None:
        if len(daughters) != 3:
            raise Error(f"a Dalitz plot needs three daughters, not {daughters!r}")
        self._plot = _native.Dalitz(point, options._checked, parent, daughters)

    def density(self, s01: ArrayLike, s12: ArrayLike) -> Array:
        """dΓ / (ds01 ds12) in GeV⁻³, which is 0 outside the plot. The arguments are broadcast."""
        x, y = np.broadcast_arrays(np.asarray(s01, np.float64), np.asarray(s12, np.float64))
        return np.frombuffer(self._plot.density(x.tobytes(), y.tobytes())).reshape(x.shape)

    def grid(self, bins: int = 100) -> tuple[Array, Array, Array]:
        """The centres of equal bins in s01 and in s12, and the density there, with a row for each s12."""
        if bins < 1:
            raise Error(f"bins is {bins}, but must be 1 or more")
        centres = (np.arange(bins) + 0.5) / bins
        s01, s12 = (low**2 + (high**2 - low**2) * centres for low, high in map(self.mass_range, [(0, 1), (1, 2)]))
        return s01, s12, self.density(s01, s12[:, np.newaxis])

    def mass_range(self, pair: tuple[int, int]) -> tuple[float, float]:
        """The least and the greatest invariant mass of two daughters, in GeV."""
        return self._plot.mass_range(spectator(pair))

    def mass_distribution(self, pair: tuple[int, int], masses: ArrayLike) -> Array:
        """dΓ / dm at these invariant masses m of two daughters."""
        m = np.asarray(masses, np.float64)
        return np.frombuffer(self._plot.mass_distribution(spectator(pair), m.tobytes())).reshape(m.shape)


def spectator(pair: tuple[int, int]) -> int:
    if sorted(pair) not in ([0, 1], [0, 2], [1, 2]):
        raise Error(f"the pair is {pair!r}, but must be two of the daughters 0, 1 and 2")
    return 3 - sum(pair)
