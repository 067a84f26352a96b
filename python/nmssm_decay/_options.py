"""What to compute, and by which rules."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal

from . import _native
from ._native import Model, Spectrum


@dataclass(frozen=True, kw_only=True)
class Options:
    """The command's options. `dataclasses.replace` makes a changed copy."""

    qcd: bool = True
    """Apply one-loop SUSY-QCD corrections to two-body widths."""
    three_body: bool = True
    """Compute decays to three or more particles."""
    loops: bool = True
    """Compute loop-induced decays."""
    gravitino: bool = False
    """Compute decays to and of the gravitino even where the spectrum does not ask for them."""
    no_gravitino: bool = False
    """Leave the gravitino out even where the spectrum asks for it, unless `gravitino` is set."""
    higgs_tables: Literal["none", "missing", "all"] = "none"
    """Which tables of the Higgs bosons and the top to compute. "missing" are those that the input lacks."""
    finite_widths: bool = False
    """Keep thresholds smooth, whatever `zero_widths` and the conventions say."""
    zero_widths: bool = False
    """Give mediators no widths, so that thresholds are sharp. The conventions "nmsdecay" imply it."""
    squark_mixing: Literal["auto", "running", "on-shell"] = "auto"
    """The scheme of the spectrum's squark mixing, from which the QCD corrections start."""
    multilim: float = 0.01
    """A particle's three-body channels count only if their sum exceeds this times its two-body sum."""
    mediators: Literal["heavy", "off-shell"] = "heavy"
    """The rule for mediators that can be on shell."""
    conventions: Literal["physical", "nmsdecay"] | str = "physical"
    """The best answer that we can give, or the masses, couplings and approximations of NMSDECAY, or a model's own."""
    masses: Mapping[int, float | str] | Mapping[str, float | str] | Iterable[tuple[int | str, float | str]] = ()
    """Kinematic masses by name or PDG code, applied after the conventions. A mass may be a formula, such as
    "mass(N1) + 0.3". They are kept as a tuple of pairs."""
    kept_tables: Iterable[int] = ()
    """The PDG codes of the particles whose tables in the input stay in SLHA output, in place of ours."""
    min_br: float = 1e-9
    """Channels with a smaller branching ratio are not listed. The total width keeps them."""
    tolerance: float = 1e-4
    """Each ratio is computed to this fraction of itself, or to a thousandth of it if that is more."""
    only: Iterable[int | str] | int | str = ()
    """If any particles are here, they alone get a table."""
    model: Model | None = None
    """The model that reads the points. By default a `Spectrum` keeps its own, and all else is of the NMSSM."""
    optional: Mapping[str, bool] | Iterable[tuple[str, bool]] = ()
    """The model's optional particles by name, each with whether it takes part."""
    table_groups: Mapping[str, str] | Iterable[tuple[str, str]] = ()
    """The model's groups of tables by name, each with a value as for `higgs_tables`."""

    def __post_init__(self) -> None:
        for name in ("masses", "optional", "table_groups"):
            object.__setattr__(self, name, tuple(dict[Any, Any](getattr(self, name)).items()))
        object.__setattr__(self, "kept_tables", tuple(self.kept_tables))
        object.__setattr__(self, "only", (self.only,) if isinstance(self.only, int | str) else tuple(self.only))
        _ = self._checked

    @cached_property
    def _checked(self) -> _native.Options:
        return _native.Options(self)

    def __getstate__(self) -> dict[str, object]:
        return {field.name: getattr(self, field.name) for field in fields(self)}


DEFAULTS = Options()


def with_model_of(options: Options, point: object) -> Options:
    """For a function that needs one model for all its points: a `Spectrum` lends its own if the options have none."""
    if options.model is None and isinstance(point, Spectrum) and point.model != Model():
        return replace(options, model=point.model)
    return options
