"""Tables, against the same models as files, and programs against SciPy."""

import io
from fractions import Fraction

import npl
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

BRANCHES = {
    "from": ["Reservoir", "Reservoir", "Deep well", "Junction"],
    "to": ["Junction", "Town", "Junction", "Town"],
    "capacity": [30, 15, np.inf, 45],
    "km": [12, 20, 4, 4],
    "cost = km * pumping": [None] * 4,
}


def water(branches):
    sources = pd.DataFrame({"supply": [40, 25], "cost": [0, 1.5]}, pd.Index(["Reservoir", "Deep well"], name="node"))
    sinks = [{"node": "Town", "demand": 50}]
    return npl.from_tables("network", let={"pumping": 0.12}, sources=sources, sinks=sinks, branches=branches)


def test_every_form_of_table_gives_the_model_of_the_file():
    file, frame = npl.read("examples/water.npl"), pd.DataFrame(BRANCHES)
    forms = [
        BRANCHES,
        frame,
        frame.to_dict("records"),
        frame.set_index(["from", "to"]),
        frame.astype({"to": "category"}),
    ]
    for branches in [*forms, frame.replace(np.inf, np.nan).convert_dtypes()]:
        model = water(branches)
        assert dict(model.solve()) == dict(file.solve())
        assert model.curve({"pumping": (0, 1)}).points == file.curve({"pumping": (0, 1)}).points


def test_nan_is_an_error_at_its_row_with_the_way_out():
    with pytest.raises(npl.Error, match=r"4 │ Deep well \| Junction \| NaN") as caught:
        water(pd.DataFrame(BRANCHES).replace(np.inf, np.nan))
    assert [(it.code, it.file, it.line) for it in caught.value.diagnostics] == [
        ("npl::value::not_finite", "branches", 4)
    ]
    assert "convert_dtypes" in caught.value.__notes__[0]
    with pytest.raises(npl.Error, match=r"3 │ Reservoir \| Town \| 15 \| NaN"):
        water(pd.DataFrame({**BRANCHES, "km": [12, np.nan, 4, 4]}))


def test_nan_is_empty_among_names_and_in_a_column_that_nothing_uses():
    text = "name,after,duration,weight\n1,,3,\n2,1,4.5,7\n3,2,1,\n"
    assert npl.from_tables("project", activities=pd.read_csv(io.StringIO(text))).solve().at == 8.5


def test_a_project_takes_statements_lists_and_short_floats():
    activities = pd.DataFrame(
        {
            "name": ["Dig", "Order", "Pour"],
            "after": [[], [], ["Dig", "Order"]],
            "duration": np.array([4.1, 3, 2], np.float32),
            "crash duration": [Fraction(7, 3), None, 2],
            "crash rate": [50, pd.NA, 1],
        }
    )
    plan = npl.from_tables("project", "overhead site", let={"site": 80}, activities=activities).solve()
    assert (plan.at, plan.total) == (5, 455)


def test_flags_may_be_booleans():
    branches = pd.DataFrame({"from": ["B", "B"], "to": ["A", "A"], "cost": [1.125, 1.5], "two way": [False, True]})
    ends = {"sources": [{"node": "A"}], "sinks": [{"node": "B", "demand": 2}]}
    assert npl.from_tables("network", branches=branches, **ends).solve().objective == 3


def test_a_matrix_has_its_sources_in_its_index_or_its_first_column():
    costs = pd.DataFrame(
        {"X": [1, "x", 2], "Y": [5, "2 * toll", 3], "supply": [4, 9, None]}, ["A", "B", "demand"], dtype=object
    )
    for form in (costs, costs.rename_axis("from").reset_index()):
        assert npl.from_tables("transport", let={"toll": 1.5}, costs=form).solve().to_numpy().tolist() == [
            [2, 0],
            [0, 3],
        ]
    assert npl.from_tables("transport", profits=pd.DataFrame([[1, 5], [4, 2]])).solve().objective == 9


def test_faulty_tables_are_refused():
    with pytest.raises(npl.Error, match="takes no table `edges`"):
        npl.from_tables("network", edges=BRANCHES)
    with pytest.raises(ValueError, match="differ in length"):
        water({**BRANCHES, "km": [1]})
    with pytest.raises(TypeError, match="must be a DataFrame"):
        water("branches.csv")
    with pytest.raises(ValueError, match="no kind"):
        npl.from_tables("graph")


def test_a_table_with_its_own_headers_is_read_as_a_file_would_be():
    frame = pd.DataFrame({"Tâche": ["A", "B"], "Durée": [2, 3], "Prédécesseurs": [None, "A"]})
    assert npl.parse(frame.to_csv(index=False)).solve().at == 5
    assert npl.parse(frame.to_csv(index=False).encode("utf-16")).solve().at == 5


@pytest.mark.filterwarnings("ignore::npl.StatusWarning")
def test_a_program_has_the_optimum_of_linprog_all_along_its_curve():
    statuses = set()
    for seed in range(40):
        rng = np.random.default_rng(seed)
        matrix, limits = rng.integers(-3, 7, (4, 5)), rng.integers(-6, 20, 4)
        costs, slopes = rng.integers(-50, 50, (2, 5)) / 10
        linear = lambda row: " + ".join(f"({value}) * x{index}" for index, value in enumerate(row))
        model = npl.from_tables(
            "program",
            "parameter t from 0 to 1",
            f"minimize {linear(costs)} + t * ({linear(slopes)})",
            variables=pd.DataFrame({"name": [f"x{index}" for index in range(5)], "max": 9.5}),
            constraints=pd.DataFrame({"rule": [f"{linear(row)} <= {limit}" for row, limit in zip(matrix, limits)]}),
        )
        curve = model.curve()
        statuses.add(curve.status)
        for t in (0, 0.3, 1):
            peer = linprog(costs + t * slopes, matrix, limits, bounds=(0, 9.5))
            assert curve.status == {0: "optimal", 2: "infeasible"}[peer.status]
            assert peer.status or float(curve(t)) == pytest.approx(peer.fun, abs=1e-9)
    assert statuses == {"optimal", "infeasible"}
