import pickle

from freshroute.model.evaluation.evaluator import evaluate
from tests.dairy_days import DAIRY, PLAN


def test_a_trip_keeps_its_newer_fields_when_it_is_copied_and_compares_by_them():
    trip = evaluate(DAIRY, PLAN).trips[0]
    copy = pickle.loads(pickle.dumps(trip))
    assert (copy, copy.vehicle, copy.visits[0].weight) == (trip, "V-1", 332)
    assert trip._replace(number=2).vehicle == "V-1"
    assert trip._replace(vehicle="V-2") != trip
