import pytest

import freshroute
from freshroute import _api
from tests.public_surface import REQUIRED, breaks, stored, surface


def test_all_that_was_released_still_holds():
    assert breaks(stored(), surface()) == []


def test_every_public_name_is_listed():
    assert set(freshroute.__all__) <= set(stored()), "run python -m tests.public_surface"


@pytest.mark.parametrize(
    ("load_case", "broken"),
    [
        (lambda path, strict=False: None, []),
        (lambda path=None: None, []),
        (lambda path, strict: None, ["load_case strict"]),
        (lambda file: None, ["load_case file", "load_case path", "load_case path keyword", "load_case path position"]),
        (lambda *, path: None, ["load_case path position"]),
    ],
)
def test_a_changed_signature_is_a_break_and_a_new_option_is_none(load_case, broken, monkeypatch):
    load_case.__annotations__ = {"return": freshroute.Case}
    monkeypatch.setattr(_api, "load_case", load_case)
    assert sorted(found.partition(":")[0] for found in breaks(stored(), surface())) == broken


def test_a_lost_attribute_of_a_result_is_a_break(monkeypatch):
    monkeypatch.delattr(freshroute.Evaluation, "robust_cost")
    assert breaks(stored(), surface()) == ["Evaluation.robust_cost: was 'attribute', is 'gone'"]


def test_a_new_flag_is_a_break_only_if_it_is_required():
    assert breaks(stored(), stored() | {"freshroute solve --fast": "default False"}) == []
    assert breaks(stored(), stored() | {"freshroute solve --fast": REQUIRED}) != []
