"""The parts of the trial under Wine that need no Wine."""

import pytest
from bootstrap.messages import SetUpError
from trial import leftovers
from trial.debian_root import mirror_among
from trial.steps import Step, take_steps


def taken(stamps, inputs="", failing=(), only=()):
    names = []

    def step(name, *needs, inputs=""):
        def work():
            names.append(name)
            if name in failing:
                raise SetUpError("It broke.")

        return Step(work, needs, inputs)

    steps = {"wine": step("wine"), "build": step("build", inputs=inputs), "install": step("install", "wine", "build")}
    return take_steps(steps, stamps, only), names


def test_a_step_is_taken_again_only_when_what_it_rests_on_has_changed(tmp_path):
    assert taken(tmp_path) == (True, ["wine", "build", "install"])
    assert taken(tmp_path) == (True, [])
    assert taken(tmp_path, "new source") == (True, ["build", "install"])
    assert taken(tmp_path, "new source", only=["wine"]) == (True, ["wine"])
    assert taken(tmp_path, "new source") == (True, ["install"])


def test_a_failed_step_holds_back_only_those_that_need_it_and_is_not_counted_as_done(tmp_path, capsys):
    assert taken(tmp_path, failing=["wine"]) == (False, ["wine", "build"])
    assert "FAILED: It broke." in capsys.readouterr().out
    assert taken(tmp_path, only=["install"]) == (False, [])
    assert taken(tmp_path) == (True, ["wine", "install"])


def test_the_mirror_is_debians_own_archive():
    assert mirror_among("Debian-Security file:/security/\n file:/other/\nDebian file:/mirror/\n") == "file:/mirror/"
    with pytest.raises(SetUpError, match="apt-get update"):
        mirror_among("")


def test_only_the_users_own_files_may_outlast_the_program(tmp_path):
    cache, settings = "AppData/Local/FreshRoute/Cache/search-1/kernel.nbi", "AppData/Roaming/FreshRoute/FreshRoute.ini"
    for name in ("bare/desktop.ini", "used/desktop.ini", f"used/{cache}", f"used/{settings}"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "user.reg").write_text('[Software\\\\.freshroute] 1\n[Fonts] 2\n"a"="FreshRoute"\n', encoding="ascii")
    assert leftovers.files_left(tmp_path / "used", tmp_path / "bare") == [cache]
    assert leftovers.own_files(tmp_path / "used") == {settings}
    assert leftovers.keys_left(tmp_path) == ["Software\\\\.freshroute"]
