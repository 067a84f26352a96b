"""With our tables for the Higgs bosons and the top, Pythia runs a cascade to its end."""

import os
import subprocess
from pathlib import Path

import pytest

pythia8 = pytest.importorskip("pythia8mc")

ROOT = Path(__file__).parents[2]
COMMAND = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug" / "nmssm-decay"
HIGGS_BOSONS = {25, 35, 45, 36, 46, 37}
EVENTS = 1000


def test_gluino_cascades_lose_no_event_and_leave_no_higgs_boson(tmp_path: Path) -> None:
    path = tmp_path / "decays.slha"
    subprocess.run([COMMAND, "run", ROOT / "examples/input.slha", "-o", path], check=True)
    pythia = pythia8.Pythia("", False)
    settings = [
        f"SLHA:file = {path}",
        "SUSY:gg2gluinogluino = on",
        "Beams:eCM = 14000",
        "PartonLevel:all = off",
        "Print:quiet = on",
        "Random:setSeed = on",
        "Random:seed = 1",
    ]
    assert all(pythia.readString(setting) for setting in settings)
    assert pythia.init()
    decayed = 0
    for _ in range(EVENTS):
        assert pythia.next()
        record = [pythia.process[index] for index in range(pythia.process.size())]
        bosons = [particle for particle in record if particle.idAbs() in HIGGS_BOSONS]
        assert not any(boson.isFinal() for boson in bosons)
        decayed += len(bosons)
    assert decayed > EVENTS / 4
    # The heavy bosons are too rare in these cascades to be seen.
    assert all(pythia.particleData.mayDecay(code) and pythia.particleData.canDecay(code) for code in HIGGS_BOSONS)
    info = pythia.infoPython()
    assert info.nSelected() == info.nAccepted() == EVENTS
