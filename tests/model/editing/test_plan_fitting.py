from dataclasses import replace

from freshroute.model.editing.plan_fitting import fit_plan
from freshroute.model.validation.mistakes import plan_problems


def test_a_plan_follows_renames_and_removals_and_loses_its_bound(mashhad, mashhad_plan):
    sarakhs, quchan, *others = mashhad.customers
    stranger = replace(quchan, name="Stranger", latitude=30.0)
    case = replace(
        mashhad,
        customers=(*others, stranger, replace(sarakhs, name="سرخس")),
        periods=(replace(mashhad.periods[0], name="January"), *mashhad.periods[1:-1]),
    )
    fitted = fit_plan(replace(mashhad_plan, lower_bound=1.0, locked_lots=frozenset({"Jan", "Dec"})), mashhad, case)
    assert not plan_problems(case, fitted)
    assert (fitted.routes[0].period, fitted.routes[0].stops) == ("January", (("سرخس", 155),))
    assert "Stranger" not in {stop.customer for route in fitted.routes for stop in route.stops}
    assert fitted.production == mashhad_plan.production[:-1]
    assert (fitted.locked_lots, fitted.lower_bound) == ({"January"}, None)
