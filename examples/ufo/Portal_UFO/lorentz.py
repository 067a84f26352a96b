"""The Lorentz structures."""

from object_library import Lorentz

FFS = Lorentz(name="FFS", spins=[2, 2, 1], structure="Identity(2,1)")
FFV = Lorentz(name="FFV", spins=[2, 2, 3], structure="Gamma(3,2,1)")
FFA = Lorentz(name="FFA", spins=[2, 2, 3], structure="Gamma5(-1,1)*Gamma(3,2,-1)")
VVS = Lorentz(name="VVS", spins=[3, 3, 1], structure="Epsilon(1,2,-1,-2)*P(-1,1)*P(-2,2)")
