import pytest

from tests.ui.results.driving import Desk


@pytest.fixture
def desk(qtbot, planned_document):
    desk = Desk(planned_document)
    qtbot.addWidget(desk)
    return desk
