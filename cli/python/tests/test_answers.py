"""Numbers, curves, warnings and wrong questions."""

import copy
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import npl
import numpy as np
import pytest


@pytest.fixture
def water():
    return npl.read("examples/water.npl")


@pytest.mark.parametrize("tenth", [0.1, np.float64(0.1), np.float32(0.1), Decimal("0.1"), Fraction(1, 10), "1/10"])
def test_every_kind_of_number_is_read_as_it_is_written(water, tenth):
    assert water.solve(tenth).at == Fraction(1, 10)
    assert water.with_let("pumping", tenth).solve().objective == 91
    assert npl.read("examples/water.npl", set={"pumping": tenth}).solve().objective == 91


@pytest.mark.parametrize("number", [Fraction(-1, 3), Fraction(-1, 8), Fraction(10**60 + 1, 7), Fraction(1, 2**200)])
def test_a_fraction_of_any_size_comes_back_whole(number):
    variables = [{"name": "x", "min": number, "max": number}]
    objective = npl.from_tables("program", "minimize x", variables=variables).solve(exact=True).objective
    assert type(objective) is Fraction and objective == number


@pytest.mark.parametrize("bad", [float("nan"), np.float32("nan"), Decimal("NaN"), float("inf"), "3 +"])
def test_a_place_that_is_no_number_is_refused(water, bad):
    with pytest.raises(ValueError):
        water.solve(bad)
    with pytest.raises(ValueError):
        water.curve()(bad)


def test_a_curve_is_the_optimum_at_every_value():
    for file in ("water.npl", "house.npl", "mix.npl"):
        model = npl.read(f"examples/{file}")
        curve = model.curve()
        first, last = curve.points[0].at, curve.points[-1].at
        places = [first + (last - first) * Fraction(step, 7) for step in range(8)]
        assert curve(places) == [model.solve(place).objective for place in places]
        for outside in (first - Fraction(1, 10**30), last + 1):
            with pytest.raises(ValueError, match="off the curve"):
                curve(outside)


def test_a_curve_takes_arrays_and_goes_on_along_its_rays(water):
    assert water.curve()(np.array([[0, 15], [35, 50]])).tolist() == [[0, 28.8], [69.6, 106.2]]
    assert water.curve()(np.float64(35)) == water.curve()(np.array(35)) == Fraction("69.6")
    line = npl.parse("program\nparameter t\nminimize t * x\nvariables\n name | min | max\n x | -1 | 2").curve()
    assert line([-100, 0, 100]) == [-200, 0, -100]


def test_no_optimum_is_an_answer_with_a_warning_at_the_callers_line(water):
    with pytest.warns(npl.StatusWarning, match="Town +\\| +50") as caught:
        plan = water.solve(60)
    assert (caught[0].filename, caught[0].message.code) == (__file__, "npl::infeasible::flow")
    assert (plan.status, plan.at) == ("infeasible", 50)
    assert plan.reason in repr(plan)
    assert water.verify(plan)


def test_a_time_limit_stops_with_what_is_proven(water):
    with pytest.warns(npl.StatusWarning, match="`time_limit`"):
        plan, curve = water.solve(time_limit=0), water.curve(time_limit=0)
    assert (plan.status, plan.objective, curve.status) == ("stopped", None, "stopped")
    with pytest.raises(ValueError):
        curve(35)


def test_an_answer_to_another_model_is_refuted(water):
    others = [water.with_let("pumping", 0.2), *(npl.read(f"examples/{it}.npl") for it in ("shipping", "house", "mix"))]
    for other in others:
        for answer in (other.solve(), other.curve()):
            assert water.verify(answer).verified is False


def test_wrong_questions_say_what_is_wrong(water):
    with pytest.raises(npl.Error, match="did you mean `flow`"):
        water.solve({"flwo": 3})
    with pytest.raises(npl.Error, match="did you mean `pumping`"):
        water.curve("pumpnig")
    with pytest.raises(ValueError, match="ford-fulkerson"):
        water.solve(method="simplex")
    with pytest.raises(TypeError, match="`vary` takes"):
        water.curve({"pumping": 1})
    with pytest.raises(ValueError, match="Model.map"):
        npl.read("examples/bakery.npl").curve()
    with pytest.raises(AttributeError, match="it has kind, at, objective"):
        water.solve().cost
    with pytest.raises(npl.Error, match="lost.npl"):
        npl.read("lost.npl")


def test_records_and_errors_are_plain_data(water):
    branch = water.solve().branches[0]
    assert (branch.from_, branch["from"], branch.to) == ("Reservoir", "Reservoir", "Junction")
    assert pickle.loads(pickle.dumps(branch)).flow == copy.deepcopy(branch).flow == 30
    with pytest.raises(npl.Error) as caught:
        npl.parse("network")
    assert pickle.loads(pickle.dumps(caught.value)).code == caught.value.code == "npl::table::missing"


def test_a_plan_outlives_its_model():
    plan = npl.read("examples/water.npl").solve()
    assert list(plan.to_pandas("sinks", exact=True).iloc[0]) == ["Town", 50, 50, Fraction("2.46")]


def test_the_package_needs_no_other():
    script = "import sys, npl; repr(npl.read('examples/water.npl').curve()); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "npl._native" in loaded and not {"numpy", "pandas", "networkx"} & set(loaded)
