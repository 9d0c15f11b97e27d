from freshroute.cli import main
from freshroute.files.storage import load_plan, save_case, save_plan
from freshroute.model.data.by_product import ByProduct
from tests.small_dairy import DAIRY, every_other_day, with_row


def test_one_changed_order_changes_one_delivery(tmp_path, capsys):
    case, start, out = (tmp_path / name for name in ("case.json", "start.json", "plan.json"))
    save_plan(DAIRY, every_other_day(), start)
    save_case(with_row(DAIRY, "customers", 1, demand=ByProduct({"Milk": (10, 14, 10, 10, 10, 10, 10)})), case)
    assert (
        main(["solve", str(case), "--out", str(out), "--start", str(start), "--least-change", "--time-limit", "8"]) == 0
    )
    assert "Deliveries changed: 1 of 11." in capsys.readouterr().out
    assert load_plan(out).routes[1].stops[0].quantity == 14


def test_least_change_needs_a_plan_to_start_from(tmp_path, capsys):
    assert main(["solve", "case.json", "--out", str(tmp_path / "plan.json"), "--least-change"]) == 2
    assert "add --start PLAN.json" in capsys.readouterr().err
