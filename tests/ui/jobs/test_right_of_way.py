from concurrent.futures import ThreadPoolExecutor, wait

from freshroute.ui.jobs import right_of_way


def test_only_other_threads_wait_and_only_while_the_window_is_busy(monkeypatch):
    monkeypatch.setattr(right_of_way, "_MOST_SECONDS", 30)
    way = right_of_way.RightOfWay()
    with ThreadPoolExecutor(1) as other:
        way.begin()
        way.give_way("stop", {})
        waiting = other.submit(way.give_way, "stop", {})
        assert not wait([waiting], 0.05).done
        way.end()
        assert wait([waiting], 10).done
        way.begin()
        monkeypatch.setattr(right_of_way, "_MOST_SECONDS", 0)
        assert wait([other.submit(way.give_way, "stop", {})], 10).done
