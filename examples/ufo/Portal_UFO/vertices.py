"""L = -yS S n1bar n2 + Zp_mu (gX n1bar gamma^mu gamma5 n2 + ge ebar gamma^mu e) - gSaa S F Fdual / 4."""

import couplings as C
import lorentz as L
import particles as P
from object_library import Vertex

V_1 = Vertex(name="V_1", particles=[P.n2, P.n1, P.S], color=["1"], lorentz=[L.FFS], couplings={(0, 0): C.GC_1})
V_2 = Vertex(name="V_2", particles=[P.n2, P.n1, P.Zp], color=["1"], lorentz=[L.FFA], couplings={(0, 0): C.GC_2})
V_3 = Vertex(name="V_3", particles=[P.positron, P.e, P.Zp], color=["1"], lorentz=[L.FFV], couplings={(0, 0): C.GC_3})
V_4 = Vertex(name="V_4", particles=[P.a, P.a, P.S], color=["1"], lorentz=[L.VVS], couplings={(0, 0): C.GC_4})
