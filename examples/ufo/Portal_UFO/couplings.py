"""The couplings, each with the i of its Feynman rule."""

from object_library import Coupling

GC_1 = Coupling(name="GC_1", value="-complex(0,1)*yS", order={"NP": 1})
GC_2 = Coupling(name="GC_2", value="complex(0,1)*gX", order={"NP": 1})
GC_3 = Coupling(name="GC_3", value="complex(0,1)*ge", order={"NP": 1})
GC_4 = Coupling(name="GC_4", value="complex(0,1)*gSaa", order={"NP": 1})
