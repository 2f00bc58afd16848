"""Matrices of costs, against POT and SciPy."""

from fractions import Fraction

import npl
import numpy as np
import ot
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment

# The larger ones are sifted.
SHAPES = [(1, 1), (3, 7), (12, 9), (70, 55), (110, 120)]


def histogram(rng, size, style):
    weights = {"uniform": np.ones(size), "random": rng.random(size), "sparse": rng.integers(0, 3, size) + 0.0}[style]
    weights[0] = 1
    return weights / weights.sum()


@pytest.mark.parametrize("metric", ["sqeuclidean", "euclidean", "cityblock"])
@pytest.mark.parametrize("style", ["uniform", "random", "sparse"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_cost_is_that_of_emd(shape, style, metric):
    rng = np.random.default_rng([*shape, len(style), len(metric)])
    costs = ot.dist(rng.normal(size=(shape[0], 2)), rng.normal(size=(shape[1], 2)) + 1, metric)
    supply, demand = (histogram(rng, size, style) for size in shape)
    model = npl.from_matrix(costs, supply, demand)
    plan = model.solve()
    shipped = plan.to_numpy()
    assert float(plan.objective) == pytest.approx(ot.emd2(supply, demand, costs), rel=1e-12)
    assert float(plan.objective) == pytest.approx((shipped * costs).sum(), rel=1e-12)
    assert np.allclose(shipped.sum(axis=1), supply, rtol=0, atol=1e-14)
    assert list(plan.to_numpy(exact=True).sum(axis=0)) == [Fraction(str(amount)) for amount in demand]
    assert plan.exact and model.verify(plan).tolerance == 0


@pytest.mark.parametrize("shape", SHAPES[1:4])
def test_a_part_of_the_mass_costs_what_partial_transport_says(shape):
    rng = np.random.default_rng(shape)
    costs, supply, demand = rng.random(shape), histogram(rng, shape[0], "random"), ot.unif(shape[1])
    model = npl.from_matrix(costs, supply, demand)
    curve = model.curve()
    for mass in (0.25, 0.9):
        assert curve(mass) == model.solve(mass).objective
        assert float(curve(mass)) == pytest.approx(ot.partial.partial_wasserstein2(supply, demand, costs, m=mass))


@pytest.mark.parametrize("shape", [*SHAPES, (90, 90)])
@pytest.mark.parametrize("dtype", [np.int64, np.uint8, np.float64])
def test_an_assignment_is_that_of_scipy(shape, dtype):
    costs = (np.random.default_rng(shape).random(shape) * 200).astype(dtype)
    plan, best = npl.from_matrix(costs).solve("max"), linear_sum_assignment(costs)
    assert plan.objective == sum(Fraction(str(cost)) for cost in costs[best])
    assert set(np.unique(plan.to_numpy())) <= {0, 1} and plan.at == min(shape)


def test_the_tails_of_bell_curves_and_the_noise_of_distances_are_rounded_with_a_warning():
    bins = np.arange(100.0)[:, None]
    supply, demand = ot.datasets.make_1D_gauss(100, 20, 5), ot.datasets.make_1D_gauss(100, 60, 10)
    costs = ot.dist(bins, bins) / 99**2 + np.eye(100) * 1.2345678901234567e-27
    model = npl.from_matrix(costs, supply, demand)
    with pytest.warns(npl.ModelWarning, match=r"a cost is off by less than \d\.\de-[12]\d"):
        plan = model.solve()
    assert (plan.status, plan.exact) == ("optimal", False)
    assert float(plan.objective) == pytest.approx(ot.emd2(supply, demand, costs), rel=1e-12)
    assert model.verify(plan)


@pytest.mark.parametrize("huge", [1e9, 1e18, 1e30])
def test_a_huge_cost_for_a_forbidden_route_never_spoils_the_others(huge):
    rng = np.random.default_rng(5)
    costs, is_closed = rng.random((60, 60)), rng.random((60, 60)) < 0.6
    least = npl.from_matrix(np.ma.masked_array(costs, is_closed)).solve().objective
    assert least == npl.from_matrix(np.where(is_closed, np.inf, costs)).solve().objective
    model = npl.from_matrix(np.where(is_closed, huge, costs))
    assert model.solve().objective == least


def test_a_cost_so_huge_that_rounding_would_spoil_the_others_is_refused():
    costs = np.random.default_rng(5).random((60, 60))
    with pytest.raises(npl.Error, match="npl::stopped::precision"):
        npl.from_matrix(np.where(np.eye(60), 1e300, costs)).solve()


def test_only_the_rounding_of_floats_is_made_up_for():
    costs = np.ones((3, 2))
    model = npl.from_matrix(costs, ot.unif(3), ot.unif(2))
    assert model.solve().at == 1 and [found.severity for found in model.diagnostics] == ["note"]
    assert npl.from_matrix(costs, np.float32(1 / 3) - np.float32(3e-8), ot.unif(2)).solve().at == 1
    assert npl.from_matrix(costs, Fraction(1, 3), Fraction(1, 2)).diagnostics == []
    short = [(0.333333, 0.5), (Fraction(1, 3) - Fraction(1, 10**20), Fraction(1, 2)), (2e14, [3e14, 3e14 + 1])]
    for supply, demand in short:
        with pytest.warns(npl.StatusWarning):
            assert npl.from_matrix(costs, supply, demand).solve().status == "infeasible"


def test_any_layout_and_type_of_array_gives_the_same_plan():
    costs = np.array([[4, 6, 3.1], [2, 5, 9]])
    forms = [costs.tolist(), np.asfortranarray(costs), np.repeat(costs, 2, axis=1)[:, ::2]]
    forms += [costs.astype(dtype) for dtype in (np.float16, np.float32, ">f8", object)]
    for form in [*forms, pd.DataFrame(costs), list(costs)]:
        assert npl.from_matrix(form, (3, 2), np.array([1, 2, 2])).solve().objective == Fraction("19.2")
    assert npl.from_matrix(np.array([[2**62 + 1]])).solve().objective == 2**62 + 1
    assert npl.from_matrix([[2**62 + 1, 0.5]], 2).solve().objective == 2**62 + Fraction(3, 2)


def test_a_data_frame_names_the_places_and_its_marginals_go_by_label():
    costs = pd.DataFrame([[1, 5], [4, 2]], index=["North", "South"], columns=["Harbour", "Island"])
    plan = npl.from_matrix(costs, pd.Series({"South": 1, "North": 9}), {"Island": 3, "Harbour": 2}).solve()
    assert plan.to_numpy().tolist() == [[2, 2], [0, 1]]
    assert (plan.branches[1].from_, plan.branches[1].to) == ("North", "Island")
    with pytest.raises(ValueError, match="'Nroth'"):
        npl.from_matrix(costs, pd.Series({"South": 1, "Nroth": 9}))


@pytest.mark.parametrize("size", [4, 150])
def test_nan_is_an_error_at_its_row(size):
    costs = np.ones((size, size))
    costs[2, 3] = np.nan
    with pytest.raises(npl.Error, match="the cost from `2` to `3` is `NaN`") as caught:
        npl.from_matrix(costs)
    assert caught.value.diagnostics[0].line == 4


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([[1, 2]], [1, 1]), "the number of supplies is 2, and must be 1"),
        (([[1, 2]], 1, [1, np.nan]), "this demand is `NaN`"),
        (([[1, 2]], -1), "a supply cannot be negative"),
        (([[1, -np.inf]],), "minus infinity"),
        (([[1, "far"]],), "is `far`"),
        ((np.array([[1j]]),), "real numbers"),
        (([[1, 2], [3]],), "must be a dense matrix"),
        ((np.ones((0, 3)),), "is empty"),
        (([[1]], [[1]]), "one dimension"),
    ],
)
def test_bad_arrays_are_refused(arguments, words):
    with pytest.raises(ValueError, match=words):
        npl.from_matrix(*arguments)
