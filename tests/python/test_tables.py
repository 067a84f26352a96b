import dataclasses
import gzip
import json
import math
import pickle
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import nmssm_decay
from nmssm_decay import DalitzPlot, Options, Spectrum, decays, decays_many

EXAMPLES = Path(__file__).parents[2] / "examples"
NMSSM, MSSM, INPUT = (EXAMPLES / f"{name}.slha" for name in ["nmssm", "mssm", "input"])


@pytest.fixture(scope="module")
def tables():
    return decays(NMSSM)


@pytest.mark.parametrize("path", [NMSSM, MSSM, INPUT])
def test_every_number_is_the_commands(command, path):
    tables, expected = decays(path), json.loads(command("run", path, "--format", "json"))
    assert tables.notes == expected["notes"]
    assert list(tables) == [table["code"] for table in expected["tables"]]
    for theirs in expected["tables"]:
        ours = tables[theirs["name"]]
        assert ours is tables[theirs["code"]]
        assert (ours.mass, ours.width) == (theirs["mass"], theirs["width"])
        assert ours.lifetime == (theirs["lifetime"] or math.inf)
        assert ours.decay_length == (theirs["decay_length"] or math.inf)
        assert json.loads(json.dumps([dataclasses.asdict(channel) for channel in ours.channels])) == theirs["channels"]
        for channel in ours.channels:
            assert ours.ratio(*reversed(channel.names)) == channel.ratio
            assert ours.channel(*channel.daughters) == channel


def test_every_text_is_the_commands(command, tables):
    assert tables.to_slha() == command("run", NMSSM)
    assert tables.to_slha(decays_only=True) == command("run", NMSSM, "--decays-only")
    assert str(tables) == command("run", NMSSM, "--format", "table")
    assert tables.to_param_card() == command("run", NMSSM, "--format", "param-card")
    assert decays(INPUT, Options(higgs_tables="missing")).to_slha() == command("run", INPUT)


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        (Options(qcd=False, min_br=1e-4), "--no-qcd --min-br 1e-4"),
        (Options(three_body=False, finite_widths=True), "--no-three-body --finite-widths"),
        (Options(loops=False, multilim=0, tolerance=1e-2), "--no-loops --multilim 0 --tolerance 1e-2"),
        (Options(no_gravitino=True, kept_tables=[25]), "--no-gravitino --keep-table 25"),
        (Options(mediators="off-shell", conventions="nmsdecay"), "--mediators off-shell --conventions nmsdecay"),
        (Options(gravitino=True, masses={1000039: 1e-9, 5: 4.8}), "--gravitino --mass 1000039=1e-9 --mass 5=4.8"),
    ],
)
def test_options_are_the_commands(command, options, flags):
    assert decays(NMSSM, options).to_json() == command("run", NMSSM, "--format", "json", *flags.split())


def test_a_spectrum_comes_from_a_path_text_or_parameters():
    spectrum = Spectrum.from_file(NMSSM)
    assert spectrum == Spectrum.from_text(NMSSM.read_text()) == Spectrum.from_text(gzip.compress(NMSSM.read_bytes()))
    assert (spectrum.mass("gluino"), spectrum.mass(1000035)) == (2115.30899, 181.65438)
    assert spectrum.is_nmssm and not Spectrum.from_file(str(MSSM)).is_nmssm

    parameters = nmssm_decay.read_parameters(INPUT)
    assert parameters["lambda"] == 0.08
    assert decays(parameters) == decays(INPUT)
    changed = Spectrum.from_parameters(parameters, lambda_=0.1, M3=np.int64(2000))
    assert changed == Spectrum.from_parameters(parameters | {"lambda": 0.1, "M3": 2000})
    assert changed.mass("gluino") < Spectrum.from_file(INPUT).mass("gluino")


def test_what_a_table_lacks(tables):
    assert tables["gluino"].ratio("neutralino1", "Z") == 0 and tables["gluino"].channel(1000022, 23) is None
    assert tables["neutralino1"].channels == () and tables["neutralino1"].lifetime == math.inf
    assert not any(particle in tables for particle in ["t", -1000006, "gluon1", 0, 2**40])
    assert "neutralino5" in tables and "neutralino5" not in decays(MSSM)


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: decays("absent.slha"), FileNotFoundError, "absent.slha"),
        (lambda: Spectrum.from_text("BLOCK MASS\n 1000021 x\n"), nmssm_decay.SpectrumError, "block MASS"),
        (lambda: decays({"tan_beta": 5}), nmssm_decay.SpectrumError, "needs"),
        (lambda: decays({"tanb": 5}), nmssm_decay.SpectrumError, "tanb.*tan_beta"),
        (lambda: decays({"mu": math.nan}), nmssm_decay.SpectrumError, "finite"),
        (lambda: decays({"mu": "300"}), TypeError, "mu"),
        (lambda: decays({"MP": 300, "A_kappa": 5}), nmssm_decay.SpectrumError, "MP and A_kappa"),
        (lambda: decays(7), TypeError, "a path"),
        (lambda: decays(NMSSM, Options(gravitino=True)), nmssm_decay.Error, "gravitino needs a mass"),
        (lambda: Options(tolerance=0), nmssm_decay.Error, "tolerance is 0"),
        (lambda: Options(mediators="light"), nmssm_decay.Error, "heavy or off-shell"),
        (lambda: decays(NMSSM)["stop1"].ratio("t", "gluinno"), nmssm_decay.Error, "did you mean `gluino`"),
        (lambda: decays_many(str(NMSSM)), TypeError, "iterable of points"),
        (lambda: decays_many([], threads=0), nmssm_decay.Error, "threads is 0"),
        (lambda: DalitzPlot(NMSSM, "neutralino1", ["neutralino2", 11, -11]), nmssm_decay.Error, "closed"),
    ],
)
def test_exceptions_name_the_cause(call, kind, words):
    with pytest.raises(kind, match=words) as caught:
        call()
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_many_points_keep_their_order_and_their_failures(tables):
    results = decays_many(iter([NMSSM, "absent.slha", tables.spectrum, {"mu": 0}, MSSM]), threads=2)
    assert results[0] == results[2] == tables != results[4] == decays(MSSM)
    assert isinstance(results[1], FileNotFoundError) and isinstance(results[3], nmssm_decay.SpectrumError)
    assert decays_many([]) == []


@pytest.mark.parametrize("work", [lambda spectrum: decays_many([spectrum]), decays])
def test_the_gil_is_released(tables, work):
    go, ran = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: go.wait() and ran.set())
    interval = sys.getswitchinterval()
    # Now the other thread runs only if this one lets go of the GIL.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        assert any(work(tables.spectrum) is not None and ran.is_set() for _ in range(1000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_everything_can_be_pickled():
    tables = decays(INPUT, Options(qcd=False, masses={5: 4.8}))
    for thing in [tables, tables.spectrum, tables.options, tables["stop1"], tables["stop1"].channels]:
        assert pickle.loads(pickle.dumps(thing)) == thing
    copy = pickle.loads(pickle.dumps(tables))
    assert copy["stop1"].ratio("neutralino2", "t") == tables["stop1"].ratio("neutralino2", "t") > 0
    assert (copy.notes, copy.to_slha()) == (tables.notes, tables.to_slha())


def test_a_stored_pickle_of_version_1_opens():
    tables = pickle.loads(gzip.decompress((Path(__file__).parent / "tables-v1.pickle.gz").read_bytes()))
    assert tables.options == Options(qcd=False, min_br=0.1)
    assert tables.spectrum.mass("gluino") == tables["gluino"].mass
    assert tables["gluino"].width == pytest.approx(decays(tables.spectrum, tables.options)["gluino"].width, rel=0.01)
    assert tables["gluino"].channels[0].ratio > 0.1


def test_the_pandas_table(tables):
    frame = tables.to_pandas()
    assert len(frame) == sum(max(len(table.channels), 1) for table in tables.values())
    assert frame.dropna(subset="ratio").groupby("parent").ratio.sum().to_numpy() == pytest.approx(1, abs=1e-6)
    row = frame.query("parent_name == 'neutralino2' and daughter_names == 'neutralino1 A1'").squeeze()
    assert (row.daughter2, row.ratio) == (36, tables["neutralino2"].ratio(1000022, 36))


def test_dalitz_densities_integrate_to_the_width():
    options, daughters = Options(multilim=0), ["neutralino1", 11, -11]
    width = decays(NMSSM, options)["neutralino3"].channel(*daughters).width
    plot = DalitzPlot(NMSSM, "neutralino3", daughters, options)

    s01, s12, density = plot.grid(150)
    assert density.sum() * np.diff(s01)[0] * np.diff(s12)[0] / width == pytest.approx(1, abs=0.01)
    assert density[10, 75] == plot.density(s01[75], s12[10]) > 0 == plot.density(-1, math.nan)

    low, edge = plot.mass_range((1, 2))
    assert edge == pytest.approx(164.287199 - 80.5593521)
    nodes, weights = np.polynomial.legendre.leggauss(60)
    distribution = plot.mass_distribution((2, 1), low + (edge - low) * (nodes + 1) / 2)
    assert weights @ distribution * (edge - low) / 2 / width == pytest.approx(1, abs=1e-3)
    with pytest.raises(nmssm_decay.Error, match="two of the daughters"):
        plot.mass_range((1, 1))


def test_higgs_tables_are_computed_on_request() -> None:
    assert 25 not in decays(INPUT) and 25 not in decays(NMSSM, Options(higgs_tables="missing"))
    for tables in [decays(INPUT, Options(higgs_tables="missing")), decays(NMSSM, Options(higgs_tables="all"))]:
        assert tables["t"].channel("b", "W+").ratio == pytest.approx(1)
        assert pickle.loads(pickle.dumps(tables))[25].width == tables["H1"].width > 0


def test_only_gives_the_same_tables_and_no_others(root):
    point = root / "examples/nmssm.slha"
    some = nmssm_decay.decays(point, nmssm_decay.Options(only=["gluino", 1000023]))
    whole = nmssm_decay.decays(point)
    assert dict(some) == {code: whole[code] for code in (1000021, 1000023)}
    with pytest.raises(KeyError, match="the option only"):
        some["stop1"]
