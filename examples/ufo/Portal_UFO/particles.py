"""Two Majorana fermions, a scalar and a heavy vector, beside the electron and the photon."""

import parameters as Param
from object_library import Particle

e = Particle(pdg_code=11, name="e-", antiname="e+", spin=2, color=1, mass=Param.Me, width=Param.ZERO, charge=-1)
positron = e.anti()
a = Particle(pdg_code=22, name="a", antiname="a", spin=3, color=1, mass=Param.ZERO, width=Param.ZERO, charge=0)
Zp = Particle(pdg_code=32, name="Zp", antiname="Zp", spin=3, color=1, mass=Param.MZp, width=Param.WZp, charge=0)
S = Particle(pdg_code=35, name="S", antiname="S", spin=1, color=1, mass=Param.MS, width=Param.WS, charge=0)
n1 = Particle(pdg_code=51, name="n1", antiname="n1", spin=2, color=1, mass=Param.M1, width=Param.ZERO, charge=0)
n2 = Particle(pdg_code=52, name="n2", antiname="n2", spin=2, color=1, mass=Param.M2, width=Param.W2, charge=0)
GX = Particle(
    pdg_code=252, name="GX", antiname="GX", spin=1, color=1, mass=Param.MZp, width=Param.WZp, charge=0, goldstone=True
)
