"""A run that goes on until it stops improving: rounds of growing length, each from the best plan so far."""

from freshroute.model.data.case import Case


def first_round_seconds(case: Case) -> float:
    return min(30.0, 1 + len(case.customers) * len(case.periods) / 200)
