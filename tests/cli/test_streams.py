import subprocess
import sys

from freshroute import check_plan, load_case, load_plan
from freshroute.locations import SAMPLES


def test_a_run_outlasts_the_reader_of_its_output(tmp_path):
    out = tmp_path / "plan.json"
    arguments = ["solve", SAMPLES / "factory.json", "--out", out, "--iterations", "3000", "--workers", "1"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-m", "freshroute", *arguments], **pipes) as process:
        process.stdout.close()
        assert b"Error" not in process.stderr.read()
    assert process.returncode == 0
    assert check_plan(load_case(SAMPLES / "factory.json"), load_plan(out)).valid
