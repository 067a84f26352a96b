"""Decay chains, final states and rates, summed over the tables."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from . import _native
from ._native import Error
from ._options import DEFAULTS, Options, with_model_of
from ._types import Particle, Point

Outcome = TypeVar("Outcome")
Particles = Particle | Sequence[Particle]
"""One particle, names with spaces between them, or a sequence of names and PDG codes."""


@dataclass(frozen=True)
class Listing(Generic[Outcome]):
    """The likeliest outcomes of a cascade. Their probabilities, `rest` and `pruned` sum to 1."""

    entries: tuple[tuple[Outcome, float], ...]
    """Each outcome with its probability, the largest first."""
    rest: float
    """The probability of the further outcomes that were found."""
    pruned: float
    """The probability of all that was not followed to its end."""


@dataclass(frozen=True)
class Cascade:
    """What `nmssm-decay cascade` tells. Printing it gives the command's text."""

    parents: tuple[str, ...]
    chains: dict[str, Listing[str]]
    """Those of each distinct parent."""
    final_states: Listing[dict[str, int]]
    """Each is the number of every final particle, by name."""
    rates: dict[str, float]
    """The probability of each condition."""
    trees: list[dict[str, Any]]
    """With `tree`, one for each distinct parent, as in the command's JSON."""
    notes: list[str]
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


def cascade(
    point: Point,
    parents: Particles,
    options: Options = DEFAULTS,
    *,
    rates: Sequence[str] | str = (),
    top: int = 10,
    prune: float = 1e-8,
    max_ctau: float | None = None,
    stop_at: Particles = (),
    flavours: bool = False,
    full_chains: bool = False,
    tree: bool = False,
    min_branch: float = 0.02,
    tables: Literal["auto", "file", "computed"] = "auto",
) -> Cascade:
    """The chains and final states of some parents. The keywords are the options of `nmssm-decay cascade`.

    A file may hold any model's decay tables. With "auto" they are followed if the file has one for a parent and
    the options are the defaults.
    """
    if top < 0:
        raise Error(f"top is {top}, but must be 0 or more")
    options = with_model_of(options, point)
    question = {
        "parents": " ".join(words(parents)),
        "rates": [rates] if isinstance(rates, str) else list(rates),
        "stop_at": words(stop_at),
        "max_ctau": max_ctau,
        "top": top,
        "prune": prune,
        "min_branch": min_branch if tree else None,
        "flavours": flavours,
        "full_chains": full_chains,
        "tables": "computed" if tables == "auto" and options != DEFAULTS else tables,
    }
    encoded, text = _native.cascade(point, question, options._checked)
    answer = json.loads(encoded)
    return Cascade(
        parents=tuple(answer["parents"]),
        chains={chains["parent"]: listing(chains, "chain") for chains in answer["chains"]},
        final_states=listing(answer["final_states"] or {"entries": [], "rest": 0.0, "pruned": 1.0}, "particles"),
        rates=answer["rates"],
        trees=answer["trees"],
        notes=answer["notes"],
        _text=text,
    )


def words(particles: Particles) -> list[str]:
    return str(particles).split() if isinstance(particles, str | int) else [str(particle) for particle in particles]


def listing(encoded: dict[str, Any], member: str) -> Listing[Any]:
    entries = tuple((entry[member], entry["probability"]) for entry in encoded["entries"])
    return Listing(entries, encoded["rest"], encoded["pruned"])
