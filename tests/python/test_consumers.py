"""pyslha, Pythia 8 and SModelS read what the command writes."""

import importlib
import json
import os
import re
import subprocess
from pathlib import Path

import pytest

pyslha = pytest.importorskip("pyslha")
pythia8 = pytest.importorskip("pythia8mc")
pytest.importorskip("smodels")

ROOT = Path(__file__).parents[2]
COMMAND = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug" / "nmssm-decay"
GLUINO, LIGHTEST_NEUTRALINO, CHARGINO, GRAVITINO, PION = 1000021, 1000022, 1000024, 1000039, 211
HEAVY_NEUTRINO = 9900025
HIGGS_BOSONS = {25, 35, 45, 36, 46, 37}
CASCADES = ["examples/nmssm.slha", "examples/mssm.slha", "examples/input.slha"]
# With decays to hadrons, to four particles and to the gravitino.
CORNERS = [
    "tests/data/softsusy/mssm-amsb-wino.slha",
    "tests/data/mssm/stop-cchi-4body/spectrum.slha",
    "tests/data/nmssm/gmsb-gravitino/spectrum.slha",
]
# As people edit them.
EDITED = [
    f"tests/data/cases/{case}.slha"
    for case in ["unindented", "masses-twice", "extra-column", "second-scale", "gravitino-parameters"]
]


def run(spectrum, folder):
    """The SLHA output's path, and the same tables from JSON."""
    output = folder / "decays.slha"
    subprocess.run([COMMAND, "run", ROOT / spectrum, "-o", output], check=True)
    text = subprocess.check_output([COMMAND, "run", ROOT / spectrum, "--format", "json"])
    return output, json.loads(text)["tables"]


def ratios(table):
    return {tuple(sorted(channel["daughters"])): channel["ratio"] for channel in table["channels"]}


def generator(path, *further):
    """Pythia with the settings of docs/other-programs.md."""
    pythia = pythia8.Pythia("", False)
    settings = [
        f"SLHA:file = {path}",
        # Pythia 8.317 keeps 125 GeV for this particle, whatever block MASS says.
        f"25:m0 = {pyslha.read(str(path)).blocks['MASS'][25]}",
        "SLHA:minMassSM = 10",
        "Beams:eCM = 14000",
        "Print:quiet = on",
        "Random:setSeed = on",
        "Random:seed = 1",
        *further,
    ]
    assert all(pythia.readString(setting) for setting in settings)
    assert pythia.init()
    return pythia


def gluino_pair_generator(path):
    return generator(path, "SUSY:gg2gluinogluino = on", "PartonLevel:all = off")


def pythia_channels(pythia, code):
    entry = pythia.particleData.particleDataEntryPtr(code)
    channels = [entry.channel(index) for index in range(entry.sizeChannels())]
    return {tuple(sorted(map(channel.product, range(channel.multiplicity())))): channel for channel in channels}


@pytest.mark.parametrize("spectrum", CASCADES + CORNERS + EDITED)
def test_pyslha_reads_the_same_widths(spectrum, tmp_path):
    path, tables = run(spectrum, tmp_path)
    document = pyslha.read(str(path))
    for table in tables:
        particle = document.decays[table["code"]]
        assert abs(particle.mass) == pytest.approx(table["mass"], rel=1e-8)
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


@pytest.mark.parametrize("gap", [0.1397, 0.147])
def test_pythia_decays_a_chargino_just_above_the_pion_threshold(gap, tmp_path):
    source = ROOT / "tests/data/softsusy/mssm-amsb-wino.slha"
    mass = abs(pyslha.read(str(source)).blocks["MASS"][LIGHTEST_NEUTRALINO]) + gap
    edited = tmp_path / "wino.slha"
    edited.write_text(re.sub(rf"(?m)^ +{CHARGINO} +\S+", f" {CHARGINO} {mass}", source.read_text(), count=1))
    path, tables = run(edited, tmp_path)
    near_threshold = ["SLHA:allowUserOverride = on", f"{CHARGINO}:isResonance = off", "ParticleDecays:mSafety = 0"]
    process = ["SUSY:qqbar2chi+chi- = on", f"SUSY:idA = {CHARGINO}", f"SUSY:idB = {CHARGINO}"]
    pythia = generator(
        path, *near_threshold, *process, *(f"PartonLevel:{step} = off" for step in ["ISR", "FSR", "MPI"])
    )
    events, pions = 100, 0
    for _ in range(events):
        assert pythia.next()
        record = [pythia.event[index] for index in range(pythia.event.size())]
        pions += sum(child.idAbs() == PION and record[child.mother1()].idAbs() == CHARGINO for child in record)
    chargino = ratios(next(table for table in tables if table["code"] == CHARGINO))
    assert pions / (2 * events) == pytest.approx(chargino[PION, LIGHTEST_NEUTRALINO], abs=0.1)


def smodels_model(path):
    """The particles of the output, with a cross section of 10 fb for gluino pairs."""
    from smodels.base.model import Model
    from smodels.share.models.SMparticles import SMList

    blocks = pyslha.read(str(path)).blocks
    name = "nmssm" if "NMNMIX" in blocks else "mssm"
    with path.open("a") as file:
        file.write(f"XSECTION 1.3E+04 2212 2212 2 {GLUINO} {GLUINO}\n 0 0 0 1.0 1.0 0 1.0E-02 test 1\n")
    particles = importlib.import_module(f"smodels.share.models.{name}").BSMList
    listed = [particle for particle in particles if abs(particle.pdg) != GRAVITINO or GRAVITINO in blocks["MASS"]]
    model = Model(BSMparticles=listed, SMparticles=SMList)
    model.updateParticles(str(path))
    return model


@pytest.mark.parametrize("spectrum", CASCADES + CORNERS + EDITED)
def test_smodels_reads_the_same_widths(spectrum, tmp_path):
    from smodels.base.physicsUnits import GeV

    path, tables = run(spectrum, tmp_path)
    model = smodels_model(path)
    known = [(table, model.getParticlesWith(pdg=table["code"])) for table in tables if table["code"] != GRAVITINO]
    for table, (particle,) in known:
        assert particle.totalwidth.asNumber(GeV) == pytest.approx(table["width"], rel=1e-8, abs=0), table["name"]


def test_smodels_decomposes_gluino_pairs(tmp_path):
    from smodels.base.physicsUnits import fb
    from smodels.decomposition.decomposer import decompose

    path, _ = run("tests/data/mssm/gluino-3body/spectrum.slha", tmp_path)
    # Without a cut, the number of cascades has no useful bound.
    topologies = decompose(smodels_model(path), sigmacut=0.01 * fb).getSMSList()
    assert 1 < sum(topology.weightList[0].value.asNumber(fb) for topology in topologies) <= 10.001


def test_gluino_cascades_lose_no_event_and_leave_no_higgs_boson(tmp_path):
    events = 1000
    pythia = gluino_pair_generator(run("examples/input.slha", tmp_path)[0])
    decayed = 0
    for _ in range(events):
        assert pythia.next()
        record = [pythia.process[index] for index in range(pythia.process.size())]
        bosons = [particle for particle in record if particle.idAbs() in HIGGS_BOSONS]
        assert not any(boson.isFinal() for boson in bosons)
        decayed += len(bosons)
    assert decayed > events / 4
    # The heavy bosons are too rare in these cascades to be seen.
    assert all(pythia.particleData.mayDecay(code) and pythia.particleData.canDecay(code) for code in HIGGS_BOSONS)
    info = pythia.infoPython()
    assert info.nSelected() == info.nAccepted() == events


def neutrino_decays(path, mass, events):
    """The daughters of a heavy neutrino at rest, which Pythia knows from the file alone."""
    pythia = pythia8.Pythia("", False)
    settings = [f"SLHA:file = {path}", "ProcessLevel:all = off", "ResonanceWidths:minWidth = 1e-30", "Print:quiet = on"]
    assert all(pythia.readString(setting) for setting in [*settings, "Random:setSeed = on", "Random:seed = 1"])
    assert pythia.init()
    decays = []
    for _ in range(events):
        pythia.event.reset()
        pythia.event.append(HEAVY_NEUTRINO, 1, 0, 0, 0.0, 0.0, 0.0, mass, mass)
        assert pythia.next()
        parent = pythia.event[pythia.event[1].iBotCopy()]
        decays.append(tuple(sorted(pythia.event[index].id() for index in parent.daughterList())))
    return decays


@pytest.mark.parametrize("mass", [0.2, 1.0, 3.0, 20.0, 1000.0])
def test_pythia_decays_the_heavy_neutrino(mass, tmp_path):
    card, path = tmp_path / "card.slha", tmp_path / "decays.slha"
    card.write_text(f"BLOCK MASS\n {HEAVY_NEUTRINO} {mass}\nBLOCK HNL\n 1 1e-2\n")
    command = [COMMAND, "run", card, "--model", ROOT / "examples/heavy-neutrino"]
    subprocess.run([*command, "-o", path], check=True)
    (table,) = json.loads(subprocess.check_output([*command, "--format", "json"]))["tables"]
    channels = ratios(table)
    decays = neutrino_decays(path, mass, 200)
    assert set(decays) <= set(channels)
    likeliest = max(channels, key=channels.__getitem__)
    expected = channels[likeliest] * len(decays)
    assert abs(decays.count(likeliest) - expected) < 4 * expected**0.5
