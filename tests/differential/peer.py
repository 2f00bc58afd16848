"""A linear program, stated a row at a time and solved by HiGHS."""

import highspy

INF = highspy.kHighsInf
Status = highspy.HighsModelStatus


class Lp:
    def __init__(self, maximize: bool = False, constant: float = 0.0) -> None:
        self.sign = -1 if maximize else 1
        self.constant = constant
        self.columns: list[tuple[float, float, float]] = []
        self.rows: list[tuple[float, float, dict[int, float]]] = []

    def variable(self, lower: float, upper: float, cost: float = 0.0) -> int:
        self.columns.append((lower, upper, cost))
        return len(self.columns) - 1

    def rule(self, lower: float, terms: list[tuple[int, float]], upper: float) -> None:
        summed: dict[int, float] = {}
        for column, coefficient in terms:
            summed[column] = summed.get(column, 0.0) + coefficient
        self.rows.append((lower, upper, summed))

    def solve(self) -> float | str:
        """The optimum, or "infeasible" or "unbounded"."""
        status, value = self._run(self.sign)
        if status == Status.kOptimal:
            return self.sign * value + self.constant
        # With no costs there is an optimum exactly if there is a plan.
        return "unbounded" if self._run(0)[0] == Status.kOptimal else "infeasible"

    def _run(self, sign: int) -> tuple[Status, float]:
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        for lower, upper, cost in self.columns:
            highs.addCol(sign * cost, lower, upper, 0, [], [])
        for lower, upper, terms in self.rows:
            highs.addRow(lower, upper, len(terms), list(terms), list(terms.values()))
        highs.run()
        return highs.getModelStatus(), highs.getObjectiveValue()
