import subprocess
import sys

import pytest

from estimators import Estimate, Result, SignificanceTest, format_inp
from estimators.cli import main
from estimators.models import MODELS
from tests.estimators.scenarios import SCENARIOS
from tests.reference import ROOT


@pytest.fixture
def table(tmp_path):
    def write(*lines):
        (tmp_path / "birds.csv").write_text("\n".join(lines))
        return tmp_path / "birds.csv"

    return write


@pytest.fixture
def birds(table):
    data = SCENARIOS["cjs"].simulate(1)
    lines = map("{},{:g},{}".format, data.ch, data.freq, data.covariates["sex"])
    return table("ch,freq,sex", *lines)


def test_json_has_the_documented_keys(estimate, birds):
    result = estimate("cjs", birds, "--formula", "Phi=~sex", "--intervals", "1,2,0.5,1,1")
    assert {"model", "neg2lnL", "npar", "aicc", "converged", "warnings"} <= result.keys()
    row = result["estimates"][0]
    assert row.keys() == {"parameter", "where", "estimate", "se", "lcl", "ucl", "flags"}
    assert (row["parameter"], row["where"]) == ("Phi", {"sex": "F"})
    assert row["lcl"] < 0.7 < row["ucl"]


def test_tables_are_printed_by_default(capsys, birds):
    assert main(["cjs", str(birds), "--formula=Phi~time", "--begin-time=1990"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "cjs: Phi(~time) p(~1)"
    assert lines[6].split()[:2] == ["Phi", "time=1990"]


def test_any_result_prints_and_its_html_is_escaped():
    result = Result(
        model="<b>",
        estimates=(Estimate("S", None, where={"site": "<i>&"}),),
        tests=(SignificanceTest("t", float("nan"), 2.0, 1e-9),),
        warnings=("<script>",),
        sample_size=3,
    )
    assert "site=<i>&" in str(result)
    assert "nan" not in str(result)
    html = result._repr_html_()
    assert "site=&lt;i&gt;&amp;" in html
    assert not any(tag in html for tag in ("<b>", "<i>", "<script>"))


def test_gof_tests_each_group_of_the_model(estimate, birds):
    result = estimate("cjs", birds, "--formula=Phi=~sex", "--gof")
    assert result["tests"][0]["name"] == "overall"
    assert {test["where"].get("sex") for test in result["tests"]} == {None, "F", "M"}
    assert result["estimates"][-1]["parameter"] == "c_hat"


def test_gof_falls_back_on_the_bootstrap(estimate, tmp_path):
    (tmp_path / "fates.inp").write_text(format_inp(SCENARIOS["known-fate"].simulate(1)))
    (test,) = estimate("known-fate", tmp_path / "fates.inp", "--gof")["tests"]
    assert 0.01 < test["p_value"] < 1


def test_compare_fits_every_combination(estimate, birds):
    formulas = ["Phi=~1", "Phi=~sex", "p=~1", "p=~time"]
    result = estimate("cjs", birds, "--compare", *(f"--formula={f}" for f in formulas))
    assert sorted(row["npar"] for row in result["ranking"]) == [2, 3, 6, 7]
    assert sum(row["weight"] for row in result["ranking"]) == pytest.approx(1)


@pytest.mark.parametrize("option", ["--profile", "--bootstrap=20"])
def test_other_intervals(estimate, birds, option):
    assert estimate("cjs", birds, option)["estimates"][0]["flags"] == [option.strip("-=20")]


def test_stopover(estimate, birds):
    assert estimate("pradel", birds, "--stopover")["estimates"][-1]["parameter"] == "stopover"


@pytest.mark.parametrize("model", [model for model in MODELS if model != "misread"])
def test_empty_data_are_explained_for_every_model(refusal, table, model):
    assert "Give at least one" in refusal(model, table("ch,freq"))
    assert "is empty" in refusal(model, table())
    assert "Mark each encounter with 1" in refusal(model, table("ch", "0000"))


@pytest.mark.parametrize(
    ("model", "histories", "what", "cure"),
    [
        ("cjs", "1 1", "one occasion", "at least two"),
        ("seber", "10 11", "one occasion", "at least two years"),
        ("cjs", "100 010", "No bird was seen again", "Add later occasions"),
        ("popan", "100 010", "No bird was seen again", "Add later occasions"),
        ("multistate", "A00 0B0", "No bird was seen again", "Add later occasions"),
        ("brownie", "1000 0010", "No bird was recovered", "second column"),
        ("burnham", "1000 0010", "No bird was encountered again", "Add later years"),
        ("cjs", "110 1A0", "Line 3 (1A0)", "fit multistate"),
        ("seber", "110 101", "3 columns", "fit cjs"),
        ("burnham", "1110 1000", "Line 2 (1110): the bird is encountered after", "Correct"),
        ("seber", "0100 1000", "before it was marked", "LDLD"),
        ("known-fate", "1001 1000", "not 01", "written 11"),
        ("robust", "1101 1000", "needs 3 intervals", "--intervals 0,1,0"),
        ("pradel", "1.1 111", "a dot here is not in every history", "apart"),
        ("powell", "A0A0", "needs a column radio", "1 for a tagged bird"),
    ],
)
def test_unusable_data_are_explained(refusal, table, model, histories, what, cure):
    message = refusal(model, table("ch", *histories.split()))
    assert what in message
    assert cure in message


def test_all_recaptured_gives_limits_and_a_warning(estimate, table):
    result = estimate("cjs", table("ch,freq", "111,10", "011,5"))
    assert "Every bird was recaptured" in result["warnings"][0]
    assert "Check that birds never seen again" in result["warnings"][0]
    assert result["npar"] == 2
    for row in result["estimates"]:
        assert (row["estimate"], row["flags"][0]) == (1, "boundary")
        assert row["lcl"] == pytest.approx(2.718282 ** (-1.920729 / 25), abs=0.001)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--formula=Phi=~colony"], "Use one of: sex, time"),
        (["--formula=Phi"], "as in Phi=~sex+time"),
        (["--formula=p=~1", "--formula=p=~time"], "add --compare"),
        (["--intervals=1,1"], "6 occasions need 5"),
        (["--intervals=1,1,x,1,1"], "--intervals: 'x' is not a number"),
        (["--intervals=1,0,1,1,1"], "Fit robust"),
        (["--covariate=flood=0,1,NA,0,0"], "all numbers or all words"),
        (["--fix=p[time=2]"], "as in p[time=6]=0"),
        (["--compare", "--gof"], "drop --compare"),
        (["--starts=many"], "invalid int"),
        (["--nonsense"], "--help"),
    ],
)
def test_faulty_options_are_explained(refusal, birds, options, message):
    assert message in refusal("cjs", birds, *options)


def test_a_missing_file_or_model(refusal, tmp_path):
    assert "Cannot read" in refusal("cjs", tmp_path / "none.csv")
    assert "invalid choice" in refusal("cormack", "birds.csv")


def test_fitting_loads_neither_django_nor_scipy(birds):
    code = (
        "import sys; from estimators.cli import main; main(sys.argv[1:]);"
        "sys.exit(bool({'django', 'scipy'} & sys.modules.keys()))"
    )
    command = [sys.executable, "-c", code, "cjs", birds]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stdout[:4]) == (0, "cjs:")


def test_a_stray_word_among_measurements_does_not_make_them_groups(refusal, estimate, table):
    file = table("ch,mass,code", "110,1.5,3", "101,#DIV/0!,3J", "111,2.5,4", "100,2,4")
    assert "Line 3 (101): mass is '#DIV/0!'" in refusal("cjs", file, "--formula=Phi=~mass")
    assert estimate("cjs", file, "--formula=Phi=~code")["npar"] == 4


def test_a_guessed_code_page_is_named(estimate, tmp_path):
    (tmp_path / "birds.csv").write_bytes("ch,site\n110,Łódź\n101,Łódź\n".encode("cp1250"))
    arguments = ["cjs", tmp_path / "birds.csv", "--formula=Phi=~site"]
    assert "--encoding" in estimate(*arguments)["warnings"][0]
    assert estimate(*arguments, "--encoding=cp1250")["estimates"][0]["where"] == {"site": "Łódź"}
