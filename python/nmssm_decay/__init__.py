"""Widths and branching ratios of all sparticles in the NMSSM and the MSSM.

    import nmssm_decay

    tables = nmssm_decay.decays("spectrum.slha")
    print(tables["gluino"].width, tables["neutralino2"].ratio("neutralino1", "Z"))

Masses and widths are in GeV.
"""

from . import _native
from ._cascade import Cascade, Listing, cascade
from ._dalitz import DalitzPlot
from ._native import Error, Model, Spectrum, SpectrumError, read_parameters
from ._options import Options
from ._points import grid, sample
from ._scan import ScanSummary, scan
from ._tables import Channel, DecayTable, DecayTables, decays, decays_many
from ._tabulate import tabulate

__version__ = _native.VERSION

__all__ = [
    "Cascade",
    "Channel",
    "DalitzPlot",
    "DecayTable",
    "DecayTables",
    "Error",
    "Listing",
    "Model",
    "Options",
    "ScanSummary",
    "Spectrum",
    "SpectrumError",
    "cascade",
    "decays",
    "decays_many",
    "grid",
    "read_parameters",
    "sample",
    "scan",
    "tabulate",
]
