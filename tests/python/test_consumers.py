"""pyslha and Pythia 8 read what the command writes."""

import json
import os
import subprocess
from pathlib import Path

import pytest

pyslha = pytest.importorskip("pyslha")
pythia8 = pytest.importorskip("pythia8mc")

ROOT = Path(__file__).parents[2]
COMMAND = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug" / "nmssm-decay"
GLUINO, LIGHTEST_NEUTRALINO = 1000021, 1000022
CASCADES = ["examples/nmssm.slha", "examples/mssm.slha", "examples/input.slha"]
# With decays to hadrons, to four particles and to the gravitino.
CORNERS = [
    "tests/data/softsusy/mssm-amsb-wino.slha",
    "tests/data/mssm/stop-cchi-4body/spectrum.slha",
    "tests/data/nmssm/gmsb-gravitino/spectrum.slha",
]


def run(spectrum, folder):
    """The SLHA output's path, and the same tables from JSON."""
    output = folder / "decays.slha"
    subprocess.run([COMMAND, "run", ROOT / spectrum, "-o", output], check=True)
    text = subprocess.check_output([COMMAND, "run", ROOT / spectrum, "--format", "json"])
    return output, json.loads(text)["tables"]


def ratios(table):
    return {tuple(sorted(channel["daughters"])): channel["ratio"] for channel in table["channels"]}


def gluino_pair_generator(path):
    lightest_higgs_mass = pyslha.read(str(path), ignoreblocks=["SPINFO"]).blocks["MASS"][25]
    pythia = pythia8.Pythia("", False)
    settings = [
        f"SLHA:file = {path}",
        # Pythia 8.317 keeps 125 GeV for this particle, whatever block MASS says.
        f"25:m0 = {lightest_higgs_mass}",
        "SLHA:minMassSM = 10",
        "SUSY:gg2gluinogluino = on",
        "Beams:eCM = 14000",
        "PartonLevel:all = off",
        "Print:quiet = on",
        "Random:setSeed = on",
        "Random:seed = 1",
    ]
    assert all(pythia.readString(setting) for setting in settings)
    assert pythia.init()
    return pythia


def pythia_channels(pythia, code):
    entry = pythia.particleData.particleDataEntryPtr(code)
    channels = [entry.channel(index) for index in range(entry.sizeChannels())]
    return {tuple(sorted(map(channel.product, range(channel.multiplicity())))): channel for channel in channels}


@pytest.mark.parametrize("spectrum", CASCADES + CORNERS)
def test_pyslha_reads_the_same_widths(spectrum, tmp_path):
    path, tables = run(spectrum, tmp_path)
    # NMSSMTools writes its warnings as entries without a value, which pyslha refuses in the input too.
    is_from_nmssmtools = "NMSSMTools OUTPUT" in (ROOT / spectrum).read_text()
    document = pyslha.read(str(path), ignoreblocks=["SPINFO"] if is_from_nmssmtools else [])
    for table in tables:
        particle = document.decays[table["code"]]
        assert particle.totalwidth == pytest.approx(table["width"], rel=1e-8, abs=0)
        read = {tuple(sorted(decay.ids)): decay.br for decay in particle.decays}
        assert read == pytest.approx(ratios(table), rel=1e-8, abs=0)


@pytest.mark.parametrize("spectrum", CASCADES)
def test_pythia_keeps_every_width_and_channel(spectrum, tmp_path):
    path, tables = run(spectrum, tmp_path)
    pythia = gluino_pair_generator(path)
    for table in tables:
        assert pythia.particleData.mWidth(table["code"]) == pytest.approx(table["width"], rel=1e-6, abs=0)
        channels = pythia_channels(pythia, table["code"])
        for daughters, ratio in ratios(table).items():
            assert channels[daughters].onMode() == 1, (table["name"], daughters)
            assert channels[daughters].bRatio() == pytest.approx(ratio, rel=1e-6, abs=0)


@pytest.mark.parametrize("spectrum", CASCADES)
def test_pythia_decays_gluinos_down_to_the_lightest_neutralino(spectrum, tmp_path):
    path, tables = run(spectrum, tmp_path)
    pythia = gluino_pair_generator(path)
    gluino = ratios(next(table for table in tables if table["code"] == GLUINO))
    decays = []
    for _ in range(300):
        assert pythia.next()
        record = [pythia.process[index] for index in range(pythia.process.size())]
        left = [particle.id() for particle in record if particle.isFinal() and particle.idAbs() > 1000000]
        assert left == [LIGHTEST_NEUTRALINO] * 2
        gluinos = [particle for particle in record if particle.id() == GLUINO]
        decays += [tuple(sorted(record[index].id() for index in parent.daughterList())) for parent in gluinos]
    assert set(decays) <= set(gluino)
    likeliest = max(gluino, key=gluino.__getitem__)
    expected = gluino[likeliest] * len(decays)
    assert abs(decays.count(likeliest) - expected) < 4 * expected**0.5
