import io
import json
import os
import pickle
import subprocess
import sys
import warnings

import pandas
import pytest

import nmssm_decay
from nmssm_decay import Options, Spectrum, decays, grid, sample, tabulate

COLUMNS = ["mass(h)", "lifetime(C2)", "br(N3 -> N1 Z)", "br(N5 -> C1 ...)", "singlino(N1)", "leading(N2)"]
QUICK = Options(qcd=False, three_body=False, loops=False)


@pytest.fixture
def base(root):
    return root / "examples/input.slha"


@pytest.mark.parametrize(
    ("points", "arguments"),
    [
        (grid(mu=(50, 450, 2), gluino=(1000, 2000, 2, "log")), "--vary mu=50:450:2 --vary gluino=1000:2000:2:log"),
        (sample(3, lambda_=(0.05, 0.1), seed=7), "--vary lambda=0.05:0.1 --random 3 --seed 7"),
    ],
)
def test_the_table_is_that_of_the_command(command, base, points, arguments):
    text = command("scan", base, *arguments.split(), *(f"--column={column}" for column in COLUMNS))
    expected = pandas.read_csv(io.StringIO(text), dtype=str)
    table = tabulate(points, COLUMNS, base=base, threads=2)
    assert list(table) == list(expected)
    # Notes name an option as a flag there, and as a field here.
    ours, theirs = table.drop(columns="notes"), expected.drop(columns="notes")
    for name in ours.select_dtypes("number"):
        theirs[name] = [float(cell) for cell in theirs[name]]
    assert ours.to_csv() == theirs.to_csv()


def test_a_frame_and_a_series_are_parameters(base, tmp_path):
    frame = pandas.DataFrame([nmssm_decay.read_parameters(base) | {"M1": m1} for m1 in (250, 350)], index=["a", "b"])
    widths = [decays(row, QUICK)["N3"].width for _, row in frame.iterrows()]
    assert widths[0] == decays(Spectrum.from_file(base, {"M1": 250}), QUICK)["N3"].width != widths[1]
    assert [tables["N3"].width for tables in nmssm_decay.decays_many(frame, QUICK)] == widths
    assert tabulate(frame, "width(N3)", QUICK)["width(N3)"].to_dict() == dict(zip("ab", widths, strict=True))

    nmssm_decay.scan(frame, tmp_path / "scan.parquet", QUICK, threads=1)
    rows = pandas.read_parquet(tmp_path / "scan.parquet").query("parent_name == 'neutralino3'")
    assert rows.groupby("M1").total_width.first().to_dict() == dict(zip((250, 350), widths, strict=True))
    with pytest.raises(TypeError, match="not one Series"):
        tabulate(frame.iloc[0], COLUMNS)


def test_a_slip_is_refused_before_any_work(base):
    with pytest.raises(nmssm_decay.Error, match="did you mean `lambda`"):
        tabulate([{"lamda": 0.1}], COLUMNS, base=base)
    with pytest.raises(nmssm_decay.Error, match="did you mean `chargino1\\+ W-`"):
        tabulate([{"M1": 200}], "br(N3 -> C1 W)", base=base)
    with pytest.raises(nmssm_decay.Error, match="must have from 1 to"):
        grid(M1=(1, 2, 10**5), M2=(1, 2, 10**5))
    with pytest.raises(FileNotFoundError, match="cannot start"):
        tabulate([{"M1": 200}], COLUMNS, base=base, spectrum_from="./absent")


def test_a_spectrum_program_gets_each_point(base, root):
    mssm = root / "examples/mssm.slha"
    program = ["sh", "-c", 'grep -q "^ *1 *200 " && cat "$0"', str(mssm)]
    table = tabulate([{"M1": 200}, {"M1": 300}], "width(gluino)", QUICK, base=base, spectrum_from=program)
    assert table["width(gluino)"][0] == decays(mssm, QUICK)["gluino"].width
    assert "spectrum program failed" in table.failure[1]
    # A cluster's workers get it as a pickle.
    pickle.loads(pickle.dumps(nmssm_decay._native.Base(mssm.read_text(), program, 1.0))).check(["M1"])


def test_masses_go_by_name(command, root):
    path = root / "examples/mssm.slha"
    tables = pickle.loads(pickle.dumps(decays(path, Options(masses={"~g": 700}))))
    expected = json.loads(command("run", path, "--mass", "1000021=700", "--format", "json"))
    assert json.loads(tables.to_json())["tables"] == expected["tables"]


def test_a_channel_that_no_spectrum_has_gets_a_warning(root):
    table = decays(root / "examples/mssm.slha", QUICK)["N4"]
    with pytest.warns(UserWarning, match="did you mean `chargino1\\+ W-`"):
        assert table.ratio("chargino1", "W") == 0
    with pytest.warns(UserWarning, match="two or more daughters"):
        assert table.ratio("N1") == 0
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert table.ratio("gluino", "g") == 0
        assert table.ratio("W", ...) == pytest.approx(2 * table.ratio("C1+", "W-")) and table.ratio("W+", ...) > 0


@pytest.mark.parametrize("call", ["tabulate([{}], 'mass(N1)', **how)", "scan([{}], 'x.parquet', **how)"])
def test_ctrl_c_ends_a_spectrum_program_that_hangs(root, tmp_path, call):
    script = f"""
import signal, sys
from nmssm_decay import scan, tabulate
signal.signal(signal.SIGINT, signal.default_int_handler)
hanging = ["sh", "-c", "echo $$ > id; kill -INT $PPID; sleep 1000"]
how = dict(base=sys.argv[1], spectrum_from=hanging, time_limit=1000)
{call}
"""
    command = [sys.executable, "-c", script, root / "examples/input.slha"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert "KeyboardInterrupt" in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["id"]
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "id").read_text()), 0)
