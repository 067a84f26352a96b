"""The rates of cascades are the shares of Pythia 8's events, when it reads our tables."""

import json
import os
from collections import Counter

import pytest

pyslha = pytest.importorskip("pyslha")
pythia8 = pytest.importorskip("pythia8mc")

EVENTS = int(os.environ.get("PYTHIA_EVENTS", "2000"))
GLUINO, NEUTRALINO2, CHARGINO = 1000021, 1000023, 1000024
GLUINO_PAIRS = ["SUSY:gg2gluinogluino = on"]
ASSOCIATED = ["SUSY:qqbar2chi+-chi0 = on", f"SUSY:idA = {NEUTRALINO2}", f"SUSY:idB = {CHARGINO}"]
# Only the hard process and the decays, those of the tau included. Its hadrons give no leptons.
BARE = [f"PartonLevel:{step} = off" for step in ["ISR", "FSR", "MPI", "Remnants"]]
BARE += ["HadronLevel:Hadronize = off", "HadronLevel:QED = off", "Check:event = off", "SLHA:allowUserOverride = on"]
BARE += [f"{hadron}:mayDecay = off" for hadron in [111, 113, 221, 223, 310, 333]]


def either(counts, *codes):
    return sum(counts[code] + counts[-code] for code in codes)


def leptons(counts):
    return either(counts, 11, 13)


# The spectrum, Pythia's process, the parents, and each condition in our words and on Pythia's counts by PDG code.
CASES = {
    "two Higgs bosons": (
        "examples/input.slha",
        GLUINO_PAIRS,
        [GLUINO, GLUINO],
        {
            "hSM >= 2": lambda n: n[25] >= 2,
            "t == 4 and Z == 0": lambda n: either(n, 6) == 4 and n[23] == 0,
            "l == 1 and b >= 6": lambda n: leptons(n) == 1 and either(n, 5) >= 6,
        },
    ),
    "three leptons": (
        "tests/data/mssm/sps1a-like/spectrum.slha",
        ASSOCIATED,
        [NEUTRALINO2, -CHARGINO],
        {
            "l == 3 and b == 0": lambda n: leptons(n) == 3 and either(n, 5) == 0,
            "l- > l+": lambda n: n[11] + n[13] > n[-11] + n[-13],
        },
    ),
    "R-parity violation": (
        "tests/data/variants/r-parity-lle-near-shell/spectrum.slha",
        GLUINO_PAIRS,
        [GLUINO, GLUINO],
        {
            "l >= 5": lambda n: leptons(n) >= 5,
            "mu+ >= 2 and b == 0": lambda n: n[-13] >= 2 and either(n, 5) == 0,
        },
    ),
}


def generator(path, process):
    pythia = pythia8.Pythia("", False)
    mass = pyslha.read(str(path)).blocks["MASS"][25]
    settings = [f"SLHA:file = {path}", f"25:m0 = {mass}", "SLHA:minMassSM = 10", "Beams:eCM = 14000"]
    settings += ["Print:quiet = on", "Random:setSeed = on", "Random:seed = 1", *process, *BARE]
    assert all(pythia.readString(setting) for setting in settings)
    assert pythia.init()
    return pythia


def events(pythia, parents):
    """The number of each particle in events with these parents. The hard process has all decays but the tau's."""
    while True:
        assert pythia.next()
        codes = [pythia.process[index].id() for index in range(5, pythia.process.size())]
        if sorted(codes[:2]) == sorted(parents):
            counts = Counter(codes)
            if either(counts, 15):
                final = (pythia.event[index] for index in range(pythia.event.size()))
                counts.update(own.id() for own in final if own.statusAbs() in (91, 92) and own.idAbs() in (11, 13))
            yield counts


@pytest.mark.parametrize("case", CASES)
def test_rates_agree_within_the_statistics(case, command, root, tmp_path):
    spectrum, process, parents, conditions = CASES[case]
    tables = tmp_path / "decays.slha"
    command("run", root / spectrum, "-o", tables)
    asked = [f"--rate={condition}" for condition in conditions]
    rates = json.loads(command("cascade", root / spectrum, *parents, *asked, "--top=0", "--format=json"))["rates"]
    sample = events(generator(tables, process), parents)
    counts = [next(sample) for _ in range(EVENTS)]
    pulls = []
    for condition, holds in conditions.items():
        rate, share = rates[condition], sum(map(holds, counts)) / EVENTS
        error = (rate * (1 - rate) / EVENTS) ** 0.5
        print(f"{case}: {condition}: {rate:.4f}, and Pythia has {share:.4f} ± {error:.4f}")
        assert 0.01 < rate < 0.99
        pulls.append((share - rate) / error)
    assert max(map(abs, pulls)) < 3.5, pulls
