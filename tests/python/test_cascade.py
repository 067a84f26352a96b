import io
import json
import pickle

import pandas
import pytest

from nmssm_decay import Error, Options, Spectrum, cascade, decays, grid, tabulate

RATE = "rate(N3 C1, hSM >= 1 and l == 1)"


@pytest.fixture
def base(root):
    return root / "examples/input.slha"


def test_a_cascade_is_that_of_the_command(command, base):
    found = cascade(base, ["N3", -1000024], rates="l- == 1", top=3, prune=1e-5)
    arguments = ["cascade", base, "N3", "C1-", "--rate=l- == 1", "--top=3", "--prune=1e-5"]
    assert str(found) == command(*arguments)
    assert found.rates == json.loads(command(*arguments, "--format=json"))["rates"]
    states = found.final_states
    assert sum(share for _, share in states.entries) + states.rest + states.pruned == pytest.approx(1)
    assert states.entries[0][0]["neutralino1"] == 2
    assert pickle.loads(pickle.dumps(decays(base))).rate("N3 C1-", "l- == 1") == found.rates["l- == 1"]
    with pytest.raises(Error, match="did you mean `invisible`"):
        cascade(base, "N3", rates="invisble > 1")


def test_a_file_may_hold_another_models_tables(tmp_path):
    path = tmp_path / "tables.slha"
    path.write_text("DECAY 9000001 1e-16\n 0.25 2 11 -11\n 0.75 2 5 -5\n")
    assert cascade(path, [9000001] * 2, rates="l == 2").rates == {"l == 2": 0.375}
    assert cascade(path, 9000001, max_ctau=1.0).final_states.entries == (({"9000001": 1}, 1.0),)


def test_formulas_and_lists_give_the_table_of_the_command(command, base):
    columns = [RATE, "mass(C1) - mass(N2)", "kappa / ratio"]
    points = grid({"lambda": {0.05, 0.02}, "mQ3,mU3": "2000", "ratio": (0.2, 0.3, 2)})
    options = Options(qcd=False, masses={"C1": "mass(NLSP) + 100"})
    table = tabulate(points, columns, options, base=base, changes={"kappa": "ratio * lambda"})
    vary = ["--vary=lambda=0.02,0.05", "--vary=mQ3,mU3=2000", "--vary=ratio=0.2:0.3:2"]
    formulas = ["--no-qcd", "--mass=C1=mass(NLSP) + 100", "--set=kappa=ratio * lambda"]
    text = command("scan", base, *vary, *formulas, *(f"--column={column}" for column in columns))
    expected = pandas.read_csv(io.StringIO(text), float_precision="round_trip")
    assert list(table) == list(expected)
    assert table[columns].equals(expected[columns])
    assert list(table["mass(C1) - mass(N2)"]) == pytest.approx([100] * 4)
    assert Spectrum.from_file(base, {"M1": "M2 / 3"}) == Spectrum.from_file(base, {"M1": 250})


def test_roles_follow_the_options_and_groups_are_summed(base):
    tables = decays(base)
    assert [tables.spectrum.name(tables.spectrum.code(role)) for role in ("LSP", "hSM")] == ["neutralino1", "H1"]
    assert decays(base, Options(masses={"stau1": 290}))["NLSP"].name == "stau1-"
    second = tables["NLSP"]
    by_flavour = second.ratio("N1", "e+", "e-") + second.ratio("N1", "mu+", "mu-")
    assert second.ratio("LSP", "l+", "l-") == pytest.approx(by_flavour)
    assert second.ratio("invisible") == pytest.approx(second.ratio("nu", ...))
    assert by_flavour > 0
