"""The pages that ask questions of a case: cost or freshness, risk, savings, what if, and scenarios."""

from freshroute.ui.studies.comparing.savings_page import SavingsPage
from freshroute.ui.studies.comparing.scenarios_page import ScenariosPage
from freshroute.ui.studies.managed_stock_page import ManagedStockPage
from freshroute.ui.studies.risk.page import RiskPage
from freshroute.ui.studies.sweep.page import SweepPage
from freshroute.ui.studies.tradeoff.page import TradeoffPage

STUDY_PAGES = (TradeoffPage, RiskPage, SavingsPage, ManagedStockPage, SweepPage, ScenariosPage)
