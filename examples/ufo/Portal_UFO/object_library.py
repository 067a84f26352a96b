"""The classes that the other files call. nmssm-decay reads those calls, and never this file."""

from typing import Any


class Declaration:
    """A named object with whatever attributes it is given."""

    def __init__(self, name: str, **attributes: object) -> None:
        self.name = name
        self.attributes: dict[str, Any] = attributes


class Particle(Declaration):
    def anti(self) -> "Particle":
        own = self.attributes
        conjugated = {"antiname": self.name, "pdg_code": -own["pdg_code"], "charge": -own["charge"]}
        return Particle(own["antiname"], **(own | conjugated))


Parameter = Coupling = Lorentz = Vertex = Declaration
