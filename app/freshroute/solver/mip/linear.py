"""A mixed-integer model gathered in plain lists, which is far quicker than building it from expression objects."""

import math
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import NamedTuple

from ortools.math_opt import model_pb2
from ortools.math_opt.python import mathopt
from ortools.math_opt.solvers import highs_pb2

Terms = list[tuple[int, float]]  # (variable, coefficient)

_REPEATABLE_NODES = 20
_USUAL = highs_pb2.HighsOptionsProto(int_options={"threads": 1})
_FOR_A_BOUND = highs_pb2.HighsOptionsProto(
    int_options={"threads": 1, "mip_pscost_minreliable": 2},
    double_options={"mip_heuristic_effort": 0.0},
    bool_options={f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")},
)
_INFEASIBLE = (mathopt.TerminationReason.INFEASIBLE, mathopt.TerminationReason.INFEASIBLE_OR_UNBOUNDED)


class ModelResult(NamedTuple):
    """The best values found with their cost, and a bound on the cost; an infinite bound proves that none exist."""

    values: list[float] | None
    cost: float
    bound: float


class LinearModel:
    def __init__(self) -> None:
        self.constant = 0.0
        self.only_for_a_bound = False  # then no time goes into looking for solutions
        self._proto = model_pb2.ModelProto()
        self._costs: list[float] = []
        self._contradicted = False

    def variable(self, lower: float = 0.0, upper: float = math.inf, cost: float = 0.0, integer: bool = False) -> int:
        variables = self._proto.variables
        self._contradicted |= bool(lower > upper + 1e-9)
        variables.ids.append(len(self._costs))
        variables.lower_bounds.append(min(lower, upper))
        variables.upper_bounds.append(upper)
        variables.integers.append(bool(integer))
        self._costs.append(float(cost))
        return len(self._costs) - 1

    def require(self, terms: Iterable[tuple[int, float]], lower: float = -math.inf, upper: float = math.inf) -> None:
        """Keep a weighted sum of variables between two values."""
        if lower == -math.inf and upper == math.inf:
            return
        merged: dict[int, float] = {}
        for variable, coefficient in terms:
            merged[variable] = merged.get(variable, 0.0) + coefficient
        columns = sorted(variable for variable, coefficient in merged.items() if abs(coefficient) > 1e-9)
        rows, matrix = self._proto.linear_constraints, self._proto.linear_constraint_matrix
        self._contradicted |= bool(lower > upper + 1e-9)
        matrix.row_ids.extend([len(rows.ids)] * len(columns))
        matrix.column_ids.extend(columns)
        matrix.coefficients.extend(merged[column] for column in columns)
        rows.ids.append(len(rows.ids))
        rows.lower_bounds.append(min(lower, upper))
        rows.upper_bounds.append(upper)

    def add_cost(self, terms: Iterable[tuple[int, float]], price: float) -> None:
        for variable, coefficient in terms:
            self._costs[variable] += float(price * coefficient)

    def fix(self, variable: int, value: float) -> None:
        self._proto.variables.lower_bounds[variable] = self._proto.variables.upper_bounds[variable] = value

    def make_integer(self, variables: Iterable[int]) -> None:
        for variable in variables:
            self._proto.variables.integers[variable] = True

    def break_ties(self, outcome: ModelResult, second_cost: Terms, seconds: float | None) -> ModelResult:
        """Among the solutions that cost no more than `outcome`, look for one with the least `second_cost`."""
        if outcome.values is None:
            return outcome
        most = outcome.cost - self.constant
        self.require(enumerate(self._costs), upper=most + 1e-10 * abs(most))
        self._costs, self.constant = [0.0] * len(self._costs), 0.0
        self.add_cost(second_cost, 1.0)
        return outcome._replace(values=self.minimise(seconds, dict(enumerate(outcome.values))).values or outcome.values)

    def minimise_relaxed(self, seconds: float | None) -> ModelResult:
        """With fractions allowed everywhere."""
        integers = self._proto.variables.integers
        whole, integers[:] = list(integers), [False] * len(integers)
        try:
            return self.minimise(seconds)
        finally:
            integers[:] = whole

    def minimise(
        self, seconds: float | None, hint: Mapping[int, float] | None = None, gap: float = 1e-7
    ) -> ModelResult:
        """Without `seconds`, a count of nodes limits the work, so that the outcome repeats."""
        if self._contradicted:
            return ModelResult(None, math.inf, math.inf)
        objective = self._proto.objective
        objective.Clear()
        objective.offset = self.constant
        objective.linear_coefficients.ids.extend(index for index, cost in enumerate(self._costs) if cost)
        objective.linear_coefficients.values.extend(cost for cost in self._costs if cost)
        model = mathopt.Model.from_model_proto(self._proto)
        limits = mathopt.SolveParameters(
            time_limit=None if seconds is None else timedelta(seconds=min(max(seconds, 0.01), 1e7)),
            node_limit=_REPEATABLE_NODES if seconds is None and any(self._proto.variables.integers) else None,
            relative_gap_tolerance=gap,
            highs=_FOR_A_BOUND if self.only_for_a_bound else _USUAL,
        )
        # A plan from before an edit may lie outside the bounds, and HiGHS refuses the whole model for that.
        lower, upper = self._proto.variables.lower_bounds, self._proto.variables.upper_bounds
        inside = {model.get_variable(at): min(max(value, lower[at]), upper[at]) for at, value in (hint or {}).items()}
        hints = [mathopt.SolutionHint(inside)] if inside else []
        try:
            result = mathopt.solve(
                model,
                mathopt.SolverType.HIGHS,
                params=limits,
                model_params=mathopt.ModelSolveParameters(solution_hints=hints),
            )
        except (RuntimeError, ValueError, AttributeError):  # OR-Tools 9.15 raises the last while wording a refusal
            return ModelResult(None, math.inf, -math.inf)
        if result.termination.reason in _INFEASIBLE:
            return ModelResult(None, math.inf, math.inf)
        bound = result.termination.objective_bounds.dual_bound
        bound = bound if math.isfinite(bound) else -math.inf
        if not result.has_primal_feasible_solution():
            return ModelResult(None, math.inf, bound)
        return ModelResult(result.variable_values(list(model.variables())), result.objective_value(), bound)
