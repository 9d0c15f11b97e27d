"""The what-if pages. Each takes (parent, document), and has `title`, `icon` and `shut_down()`."""

from freshroute.ui.studies.comparing.savings_page import SavingsPage
from freshroute.ui.studies.comparing.scenarios_page import ScenariosPage
from freshroute.ui.studies.sweep.page import SweepPage

STUDY_PAGES = (SavingsPage, SweepPage, ScenariosPage)
