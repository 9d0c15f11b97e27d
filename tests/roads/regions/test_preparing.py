import shutil
from concurrent.futures import CancelledError

import psutil
import pytest

from freshroute.model.data.problems import InputError
from freshroute.roads.areas import WORLD, holds
from freshroute.roads.regions import preparing, store
from freshroute.roads.regions.extract import open_extract
from freshroute.roads.regions.preparing import region_for
from freshroute.roads.updating import update_roads
from freshroute.roads.work import Watch
from tests.benchmarks.tiled_extract import write_tiled
from tests.made_up_map import at, case_at


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda _: b"", "not an OpenStreetMap extract: it is empty"),
        (lambda _: b"\xef\xbb\xbf<?xml version='1.0'?><osm/>", "it holds XML"),
        (lambda _: b"PK\x03\x04", "zip file or a workbook"),
        (lambda content: content[:-1], "cut off"),
        (lambda content: content[: len(content) // 2], "cut off"),
        (lambda content: content[:300] + bytes(200) + content[500:], "is damaged"),
    ],
)
def test_a_foreign_or_broken_file_is_named_with_the_cause(valley, tmp_path, forget_maps, spoil, cause):
    forget_maps()
    (path := tmp_path / "map.osm.pbf").write_bytes(spoil(valley.read_bytes()))
    with pytest.raises(InputError, match=rf"map\.osm\.pbf: .*{cause}"):
        region_for(open_extract(path), (), Watch())
    assert not list(store.regions_folder().glob("*"))


@pytest.mark.parametrize("step", ["Reading the map", "Preparing the roads"])
def test_cancelling_leaves_no_file_and_no_process(valley, forget_maps, step):
    forget_maps()
    steps, before = [], set(psutil.Process().children())
    watch = Watch(lambda _share, now: steps.append(now), lambda: step in steps)
    with pytest.raises(CancelledError):
        region_for(open_extract(valley), (), watch)
    assert not list(store.regions_folder().iterdir())
    assert not psutil.wait_procs(set(psutil.Process().children()) - before, timeout=10)[1]


def test_a_map_is_prepared_once_under_any_name_and_again_if_files_were_cleared(valley, tmp_path, forget_maps):
    forget_maps()
    region = region_for(open_extract(valley), (), Watch())
    copy = open_extract(shutil.copy(valley, tmp_path / "copy.osm.pbf"))
    assert region_for(copy, (), Watch()).folder == region.folder
    shutil.rmtree(region.folder / store.TILES)
    assert (region_for(copy, (), Watch()).folder / store.TILES).is_dir()


def test_a_large_extract_is_cut_around_the_towns_and_again_for_a_site_beyond(
    valley, tmp_path, forget_maps, monkeypatch
):
    forget_maps()
    monkeypatch.setattr(preparing, "MOST_BYTES_TAKEN_WHOLE", 0)
    large = tmp_path / "large.osm.pbf"
    assert write_tiled(valley, large, 20_000, (0.5, 0.5)) >= 9
    case = update_roads(case_at([at(0, 0), "Hauptstr. 7, Oberdorf"]), large, Watch()).case
    (region,) = store.prepared_regions()
    assert region.bounds == pytest.approx((*at(0, -3), *at(10, 1)), abs=1e-4)
    assert case.distances[0][1] == pytest.approx(11, abs=0.1)
    far = (at(0, 0)[0] + 0.5, at(0, 0)[1])
    assert holds(region_for(open_extract(large), case_at([at(0, 0), far]).sites, Watch()).bounds, far)
    with pytest.raises(InputError, match="has no roads around the sites"):
        region_for(open_extract(large), case_at([(50, 8)]).sites, Watch())


def test_a_whole_countrys_extract_keeps_its_nodes_on_the_disk_and_leaves_none(valley, forget_maps):
    forget_maps()
    region = preparing.prepare(open_extract(valley)._replace(size=2**32), WORLD, Watch())
    assert holds(region.bounds, at(5, 0))
    assert not list(region.folder.glob("*.tmp"))
