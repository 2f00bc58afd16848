"""The package says what the command says, and brings the command with it."""

import io
import signal
import subprocess
from fractions import Fraction

import npl
import pandas as pd
import pytest
from conftest import COMMAND, command, command_json

QUESTIONS = [
    ("solve", "water.npl", "--at flow=35", {"at": 35}),
    ("solve", "water.npl", "--at budget=81.6", {"at": {"budget": 81.6}}),
    ("solve", "water.npl", "--method iri", {"method": "iri"}),
    ("solve", "shipping.npl", "", {}),
    ("solve", "hitchcock.npl", "--supply a1=4 --at flow=9", {"supply": {"a1": 4}, "at": 9}),
    ("solve", "house.npl", "--at duration=min", {"at": "min"}),
    ("solve", "battery.npl", "", {}),
    ("solve", "mix.npl", "--at t=1/3", {"at": Fraction(1, 3)}),
    ("solve", "bakery.npl", "--at flour=100 --at oven=5", {"at": {"flour": 100, "oven": "10/2"}}),
    ("curve", "water.npl", "", {}),
    ("curve", "water.npl", "--vary pumping=0..1", {"vary": {"pumping": (0, 1)}}),
    ("curve", "water.npl", "--vary pumping=0..", {"vary": {"pumping": (0, float("inf"))}}),
    ("curve", "house.npl", "", {}),
    ("curve", "mix.npl", "--show doors", {"show": "doors"}),
    ("curve", "bakery.npl", "--at oven=5", {"at": {"oven": 5}}),
    ("map", "bakery.npl", "", {}),
]


def rounded(value):
    """JSON has only 24 digits of a fraction such as 1/3."""
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items() if key != "asked"}
    if isinstance(value, list):
        return [rounded(item) for item in value]
    return float(value) if isinstance(value, Fraction) else value


@pytest.mark.parametrize(("verb", "file", "flags", "arguments"), QUESTIONS)
def test_an_answer_has_the_commands_json_table_and_csv(verb, file, flags, arguments):
    model = npl.read(f"examples/{file}")
    answer = getattr(model, verb)(**arguments)
    line = ["curve" if verb == "map" else verb, f"examples/{file}", *flags.split()]
    assert rounded(dict(answer)) == rounded(command_json(*line))
    assert repr(answer) == command(*line).stdout.rstrip()
    theirs, ours = pd.read_csv(io.StringIO(command(*line, "--format", "csv").stdout)), answer.to_pandas()
    assert list(ours.columns) == list(theirs.columns)
    numeric = theirs.select_dtypes("number").dropna(axis="columns", how="all").columns
    pd.testing.assert_frame_equal(ours[numeric].astype(float), theirs[numeric].astype(float))
    assert model.verify(answer).tolerance == 0


def test_pictures_are_the_commands():
    for file, verb in [("house.npl", "curve"), ("bakery.npl", "map")]:
        picture = getattr(npl.read(f"examples/{file}"), verb)()._repr_svg_()
        assert picture.strip() == command("curve", f"examples/{file}", "--format", "svg").stdout.strip()
        assert picture.startswith("<svg")
    assert npl.read("examples/water.npl").solve()._repr_svg_() is None


def test_an_error_is_the_commands_report(tmp_path):
    file = tmp_path / "slip.npl"
    file.write_text("project\nactivities\n  name | duration\n  Dig  | 4/0\n  Fill | lenght\n")
    with pytest.raises(npl.Error) as caught:
        npl.read(file)
    assert str(caught.value) == command("solve", file).stderr.rstrip()
    assert caught.value.diagnostics == command_json("check", file)["diagnostics"]
    assert caught.value.code == "npl::formula::division_by_zero"
    assert repr(caught.value.diagnostics[1].line) == "5"


def test_a_saved_result_is_verified_or_refuted(tmp_path):
    model, saved = npl.read("examples/water.npl"), tmp_path / "plan.json"
    assert command("solve", "examples/water.npl", "--at", "flow=35", "--format", "json", "-o", saved).returncode == 0
    assert dict(model.verify(saved)) == command_json("verify", "examples/water.npl", saved)
    saved.write_text(saved.read_text().replace("69.6", "69.5"))
    verdict = model.verify(saved)
    assert not verdict and "69.5" in verdict.reason


def test_the_command_has_its_exit_codes():
    assert command("--version").stdout == f"npl {npl.__version__}\n"
    lines = ["solve examples/water.npl", "solve lost.npl", "bend", "solve examples/water.npl --at flow=60"]
    assert [command(*line.split()).returncode for line in lines] == [0, 1, 2, 3]
    assert "The cost against flow" in command("curve", "-", input=command("new", "network").stdout).stdout


def test_a_remedy_is_in_the_terms_of_each_client(tmp_path):
    file = tmp_path / "plan.csv"
    file.write_text("Task,Alpha,Beta,Predecessors\nA,3,4,\nB,2,7,A\nC,5,1,A\n")
    assert f"\n    npl solve {file} --column duration=Alpha --column cost=Beta\n" in command("solve", file).stderr
    with pytest.raises(npl.Error, match='columns={"duration": "Alpha", "cost": "Beta"}') as caught:
        npl.read(file)
    assert "--column" not in str(caught.value)
    assert npl.read(file, columns={"duration": "Alpha", "cost": "Beta"}).solve().at == 8


def test_ctrl_c_ends_the_command():
    arguments = [COMMAND, "solve", "examples/water.npl", "--watch"]
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, preexec_fn=restore) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=20) == -signal.SIGINT
        finally:
            child.kill()
