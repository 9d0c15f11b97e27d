"""The what-if pages. Each takes (parent, document), and has `title`, `icon` and `shut_down()`."""

from freshroute.ui.studies.savings_page import SavingsPage
from freshroute.ui.studies.scenarios_page import ScenariosPage
from freshroute.ui.studies.sweep_page import SweepPage

STUDY_PAGES = (SavingsPage, SweepPage, ScenariosPage)
