import json
import os
import signal

import distributed
import pyarrow.parquet
import pytest

import nmssm_decay
from nmssm_decay import Options, ScanSummary, scan

QUICK = Options(qcd=False, three_body=False, loops=False)


def read(path):
    return pyarrow.parquet.read_table(path)


@pytest.fixture
def client(tmp_path):
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address=None,
        local_directory=tmp_path / "workers",
    )
    with cluster, distributed.Client(cluster) as client:
        yield client


@pytest.fixture
def base(root):
    return nmssm_decay.read_parameters(root / "examples/input.slha")


def test_a_cluster_writes_the_table_of_batch(client, command, root, tmp_path):
    broken = tmp_path / "broken.slha"
    broken.write_text("BLOCK MASS\n 25 x\n")
    files = [broken, *(root / f"examples/{name}.slha" for name in ["input", "mssm", "nmssm"])]
    command("batch", *files, "--summary", tmp_path / "batch.parquet", "--no-loops", status=1)
    summary = scan(files, tmp_path / "scan.parquet", Options(loops=False), client=client, chunk_size=3)
    assert summary == ScanSummary(points=4, failed=1)
    assert read(tmp_path / "scan.parquet").equals(read(tmp_path / "batch.parquet"), check_metadata=True)


def test_no_point_is_lost_when_a_worker_dies_half_way(client, base, tmp_path):
    # mu = 0 is refused.
    points = [base | {"mu": 10.0 * step} for step in range(60)]
    processes = client.run(os.getpid)

    def points_with_a_death():
        yield from points[:30]
        # The worker dies with chunks that it has computed or is computing, and that are not written yet.
        running, done = client.processing(), client.has_what()
        load = {worker: len(running[worker]) + len(done[worker]) for worker in processes}
        victim = max(load, key=load.get)
        assert load[victim] > 0
        os.kill(processes[victim], signal.SIGKILL)
        yield from points[30:]

    summary = scan(points_with_a_death(), tmp_path / "cluster.parquet", QUICK, client=client, chunk_size=2)
    assert len(processes.keys() & client.nthreads().keys()) == 1
    assert summary == scan(points, tmp_path / "local.parquet", QUICK)
    assert summary.points == 60 and 0 < summary.failed < 30
    table = read(tmp_path / "cluster.parquet")
    assert table.equals(read(tmp_path / "local.parquet"))
    assert [json.loads(name) for name in table["point"].unique().to_pylist()] == points


def test_points_are_read_only_as_the_work_proceeds(base, tmp_path, monkeypatch):
    computed, compute = [], nmssm_decay._scan.compute
    monkeypatch.setattr("nmssm_decay._scan.compute", lambda *a, **k: computed.append(1) or compute(*a, **k))
    window = nmssm_decay._scan.CHUNKS_PER_THREAD * os.cpu_count()

    def points():
        for index in range(5 * window):
            assert index - len(computed) <= window
            yield base

    assert scan(points(), tmp_path / "scan.parquet", QUICK, chunk_size=1) == ScanSummary(5 * window, 0)


def test_points_have_names_and_failures_have_reasons(base, tmp_path):
    spectrum = nmssm_decay.Spectrum.from_parameters(base)
    scan([("mine", base), spectrum, "absent\udcff.slha", {"tanb": 3}], tmp_path / "scan.pq", QUICK)
    rows = read(tmp_path / "scan.pq").to_pandas().drop_duplicates("point")
    assert list(rows.point) == ["mine", "1", "absent\ufffd.slha", '{"tanb": 3}']
    assert list(rows.failure.isna()) == [True, True, False, False]
    assert "No such file" in rows.failure.iloc[2] and "unknown parameter" in rows.failure.iloc[3]


def test_an_interrupted_scan_leaves_the_old_table(base, tmp_path):
    def points():
        yield from [base] * 20
        raise KeyboardInterrupt

    output = tmp_path / "scan.parquet"
    assert scan([], output) == ScanSummary(0, 0)
    with pytest.raises(KeyboardInterrupt):
        scan(points(), output, QUICK, chunk_size=1)
    assert list(tmp_path.iterdir()) == [output] and read(output).num_rows == 0
    with pytest.raises(nmssm_decay.Error, match="ends in .parquet"):
        scan([base], tmp_path / "scan.csv")


def test_a_cluster_tabulates_rates_and_formulas(client, base, monkeypatch):
    monkeypatch.setattr(nmssm_decay._tabulate, "POINTS_PER_TASK", 1)
    points = nmssm_decay.grid(lambda_=(0.02, 0.1, 9))
    asked = {"columns": ["rate(N3 N3, hSM == 2)", "kappa"], "base": base, "changes": {"kappa": "0.3 * lambda"}}
    options = Options(qcd=False, loops=False, masses={"N3": "mass(N2) + 150"})
    table = nmssm_decay.tabulate(points, options=options, client=client, **asked)
    assert table.equals(nmssm_decay.tabulate(points, options=options, **asked))
    assert list(table.kappa) == pytest.approx(list(0.3 * table["lambda"]))
    assert table.iloc[:, 1].between(0.1, 1).all()
