import subprocess
import sys

import pytest

import freshroute
from freshroute import _api
from freshroute.locations import SAMPLES


def test_the_public_names_are_exactly_those_listed():
    assert sorted(name for name in vars(_api) if not name.startswith("_")) == sorted(freshroute.__all__)
    assert all(getattr(freshroute, name) is getattr(_api, name) for name in freshroute.__all__)
    with pytest.raises(AttributeError):
        _ = freshroute.evaluate


def test_a_plain_script_plans_without_loading_qt_or_the_solvers(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys, freshroute as fr\n"
        f"case = fr.load_case({str(SAMPLES / 'mashhad.json')!r})\n"
        "plans = []\n"
        "result = fr.solve(case, time_limit=600, on_progress=lambda p: plans.append(p.plan),\n"
        "                  should_stop=lambda: any(plans))\n"
        "fr.save_plan(case, result.plan, 'plan.json')\n"
        "print(fr.check_plan(case, fr.load_plan('plan.json')).valid)\n"
        "print([name for name in ('PySide6', 'ortools', 'numba') if name in sys.modules])\n",
        encoding="utf-8",
    )
    ran = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert ran.stdout.split() == ["True", "[]"]
