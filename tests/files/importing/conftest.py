import pytest

from freshroute.files.importing import import_demand
from tests.spreadsheets import accepted, demand_of, text, with_demand


@pytest.fixture
def check(tmp_path, mashhad):
    """As typed cells, and as the text of a csv file."""

    def check(rows):
        case = with_demand(mashhad, 7.0)
        assert demand_of(accepted(case, rows).case) == demand_of(mashhad)
        assert demand_of(import_demand(case, text(tmp_path / "in.csv", rows, ";")).case) == demand_of(mashhad)

    return check
