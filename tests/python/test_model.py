"""Models that are loaded at run time."""

import copy
import json
import math
import pickle

import numpy as np
import pandas
import pytest
from distributed import Client, LocalCluster

from nmssm_decay import (
    DalitzPlot,
    Error,
    Model,
    Options,
    Spectrum,
    SpectrumError,
    decays,
    decays_many,
    grid,
    scan,
    tabulate,
)

DARK = """
no_prelude;
particle e: dirac, charge = -1, mass = 0, pdg = 11;
particle phi: real_scalar, pdg = 9000025;
particle chi[1..2]: majorana, pdg = [9000022, 9000023];
tables [phi, chi];
input y: real = block(DARK, 1);
vertex anti(e) e phi { left = y, right = y }
vertex chi[i] chi[j] phi { left = 0.2 * (1 - delta(i, j)), right = left }
decay phi -> e anti(e);
decay chi[i] -> chi[j] e anti(e);
"""
FURTHER = """
particle a: real_scalar, mass = 1e-6, pdg = 9000030;
optional a;
vertex phi a a { value = 10 }
decay phi -> a a;
"""
POINT = "BLOCK MASS\n 9000025 150\n 9000022 10\n 9000023 50\nBLOCK DARK\n 1 0.1\n"
AXINO = """
particle axino: majorana, pdg = 1000049;
input c_axino: real = block(AXINO, 1) default 0.05;
vertex axino e anti(selectron[2]) { right = c_axino }
"""


def yukawa_width(y, mass):
    return y**2 * mass / (8 * math.pi)


@pytest.fixture
def point(tmp_path):
    path = tmp_path / "point.slha"
    path.write_text(POINT)
    return path


@pytest.fixture
def options():
    return Options(model=Model.from_text(DARK))


def test_a_model_from_a_path_gives_the_text_of_the_command(command, point, tmp_path):
    (tmp_path / "dark.amp").write_text(DARK)
    tables = decays(point, Options(model=Model(tmp_path / "dark.amp")))
    assert tables["phi"].width == pytest.approx(yukawa_width(0.1, 150), rel=1e-12)
    assert tables.to_slha() == command("run", point, "--model", tmp_path / "dark.amp")
    assert tables.spectrum.model.list("phi") == command("list", "phi", "--model", tmp_path / "dark.amp")


def test_it_serves_every_function(point, options):
    assert options.model.particles == {"e-": 11, "phi": 9000025, "chi1": 9000022, "chi2": 9000023}
    (tables,) = decays_many([point], options)
    assert tables["chi2"].ratio("chi1", "e-", "e+") == tables["chi2"].ratio("chi1", ...) == 1
    masses = np.linspace(0, 40, 2001)
    distribution = DalitzPlot(point, "chi2", ["chi1", "e-", "e+"], options).mass_distribution((1, 2), masses)
    assert distribution.sum() * 0.02 == pytest.approx(tables["chi2"].width, rel=1e-3)
    table = tabulate(grid(y=(0.1, 0.3, 2), phi=(100, 200, 2)), "width(phi)", options, base=point)
    assert table["width(phi)"].to_numpy() == pytest.approx(yukawa_width(table.y, table.phi).to_numpy(), rel=1e-12)


def test_a_spectrum_keeps_its_model_unless_the_options_name_another(options):
    spectrum = Spectrum.from_text(POINT, options.model)
    assert (spectrum.mass("phi"), spectrum.mass("e+"), spectrum.name(9000023)) == (150, 0, "chi2")
    assert tabulate([spectrum], "width(phi)")["width(phi)"][0] == decays(spectrum)["phi"].width
    larger = Options(model=Model.from_text(DARK, add=FURTHER), optional={"a": True})
    assert decays(spectrum, larger)["phi"].channel("a", "a").width == pytest.approx(100 / (32 * math.pi * 150))


def test_a_pickle_needs_no_file(point, tmp_path):
    path = tmp_path / "dark.amp"
    path.write_text(DARK)
    tables = decays(point, Options(model=Model(path), masses={"phi": 200}))
    pickled = pickle.dumps(tables)
    path.unlink()
    restored = pickle.loads(pickled)
    assert (restored.options, restored.spectrum) == (tables.options, tables.spectrum)
    assert json.loads(restored.to_json()) == json.loads(tables.to_json())
    assert copy.deepcopy(Model()) == Model() != tables.options.model


def test_it_reaches_the_workers_of_dask(point, options, tmp_path):
    points = grid(y=(0.1, 0.4, 4))
    cluster = LocalCluster(n_workers=1, threads_per_worker=1, dashboard_address=None)
    with cluster, Client(cluster) as client:
        summary = scan(points, tmp_path / "scan.parquet", options, base=point, client=client, chunk_size=2)
    rows = pandas.read_parquet(tmp_path / "scan.parquet").query("parent_name == 'phi'")
    assert summary.failed == 0
    assert rows.total_width.to_numpy() == pytest.approx(yukawa_width(points.y, 150).to_numpy(), rel=1e-12)


def test_an_added_particle_joins_the_calculator(root):
    options = Options(model=Model.from_text(add=AXINO), masses={"axino": 50}, loops=False)
    selectron = decays(root / "examples/input.slha", options)["selectron_R"]
    formula = 0.05**2 * selectron.mass * (1 - 50**2 / selectron.mass**2) ** 2 / (16 * math.pi)
    assert selectron.channel("axino", "e").width == pytest.approx(formula, rel=1e-6)


def test_refusals_name_their_cause(point, options):
    with pytest.raises(Error, match=r"model\.amp:2"):
        Model.from_text("\nvertex a b c { value = 1 }")
    with pytest.raises(FileNotFoundError, match="absent"):
        Model(add="absent.amp")
    with pytest.raises(Error, match="no optional particle `a`"):
        Options(model=options.model, optional={"a": True})
    with pytest.raises(SpectrumError, match="base file"):
        decays({"y": 0.1}, options)
    with pytest.raises(Error, match="needs the NMSSM"):
        decays(point, options).to_param_card()
