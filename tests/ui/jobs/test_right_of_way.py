from concurrent.futures import ThreadPoolExecutor

from freshroute.ui.jobs import right_of_way


def test_only_other_threads_wait_and_only_while_the_window_is_busy(monkeypatch):
    naps, way = [], right_of_way.RightOfWay()
    monkeypatch.setattr(right_of_way.time, "sleep", naps.append)

    def naps_so_far():
        way.give_way("stop", {})
        with ThreadPoolExecutor(1) as other:
            other.submit(way.give_way, "stop", {}).result()
        return len(naps)

    assert naps_so_far() == 0
    monkeypatch.setattr(right_of_way, "_MOST_SECONDS", 60)
    way.begin()
    assert naps_so_far() == 1
    monkeypatch.setattr(right_of_way, "_MOST_SECONDS", 0)
    assert naps_so_far() == 1
