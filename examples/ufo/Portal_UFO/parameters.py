"""The entries of the param card, and what follows from them."""

from object_library import Parameter

ZERO = Parameter(name="ZERO", nature="internal", type="real", value="0.0")

gX = Parameter(name="gX", nature="external", type="real", value=0.5, lhablock="PORTAL", lhacode=[1])
vX = Parameter(name="vX", nature="external", type="real", value=2000.0, lhablock="PORTAL", lhacode=[2])
theta = Parameter(name="theta", nature="external", type="real", value=0.01, lhablock="PORTAL", lhacode=[3])
yS = Parameter(name="yS", nature="external", type="real", value=0.1, lhablock="PORTAL", lhacode=[4])
gSaa = Parameter(name="gSaa", nature="external", type="real", value=1e-4, lhablock="PORTAL", lhacode=[5])
Me = Parameter(name="Me", nature="external", type="real", value=0.000511, lhablock="MASS", lhacode=[11])
MS = Parameter(name="MS", nature="external", type="real", value=100.0, lhablock="MASS", lhacode=[35])
M1 = Parameter(name="M1", nature="external", type="real", value=10.0, lhablock="MASS", lhacode=[51])
M2 = Parameter(name="M2", nature="external", type="real", value=30.0, lhablock="MASS", lhacode=[52])
WS = Parameter(name="WS", nature="external", type="real", value=1.0, lhablock="DECAY", lhacode=[35])
WZp = Parameter(name="WZp", nature="external", type="real", value=1.0, lhablock="DECAY", lhacode=[32])
W2 = Parameter(name="W2", nature="external", type="real", value=1.0, lhablock="DECAY", lhacode=[52])

MZp = Parameter(name="MZp", nature="internal", type="real", value="gX*vX")
ge = Parameter(name="ge", nature="internal", type="real", value="gX*cmath.sin(theta)")
