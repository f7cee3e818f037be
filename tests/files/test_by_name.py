"""Benchmarks by name. Downloads come from a server on loopback, never from the real site."""

import hashlib
import json
import socket
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from threading import Thread

import pooch
import pytest

import gfjsp_fast as gf
from gfjsp_fast._display.summary import summary
from gfjsp_fast._io import benchmarks

SHOP = "2 1\n1 1 0 5\n1 1 0 6\n"
REMOTE = "hurink/rdata/tiny.txt"


@pytest.fixture
def requests(monkeypatch, tmp_path):
    """Serves the folder ``site`` as the mirror, and lists the paths that are asked for."""
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            asked.append(self.path)

    site = tmp_path / "site"
    (site / REMOTE).parent.mkdir(parents=True)
    (site / REMOTE).write_bytes(SHOP.encode())
    index = [{"path": REMOTE, "optimum": None, "bounds": {"upper": 10, "lower": 8}}]
    (site / "instances.json").write_text(json.dumps(index))
    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=site)) as server:
        monkeypatch.setenv("GFJSP_MIRROR", f"http://127.0.0.1:{server.server_port}")
        Thread(target=server.serve_forever, args=(0.01,)).start()
        yield asked
        server.shutdown()


@pytest.fixture(autouse=True)
def _isolated(monkeypatch, tmp_path, requests):
    digest = hashlib.sha256(SHOP.encode()).hexdigest()
    monkeypatch.setattr(benchmarks, "_hashes", lambda: {REMOTE: digest})
    monkeypatch.delenv("GFJSP_DATA", raising=False)
    monkeypatch.setenv("GFJSP_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.chdir(tmp_path)


def solved(shop, goal="makespan"):
    return gf.solve(shop, goal, max_iterations=1, threads=1)


def test_a_benchmark_is_downloaded_once(requests):
    assert gf.read("rdata/tiny") == gf.read("hurink/rdata/tiny")
    assert requests == [f"/{REMOTE}", "/instances.json"]


def test_the_result_keeps_and_shows_its_gap_to_the_published_bounds(tmp_path):
    shop = gf.read("rdata/tiny")
    solved(shop).write(tmp_path / "plan.json")
    result = gf.Result.read(tmp_path / "plan.json")
    assert result.published_gap == pytest.approx(11 / 10 - 1)
    text = summary(shop, result)
    assert "10.0% above the best known makespan of 10; lower bound 8" in text
    assert "instances.json of SchedulingLab/fjsp-instances" in text
    assert "Published" not in summary(shop, solved(shop, "flow_time"))


def test_a_changed_shop_has_no_published_bounds():
    shop = gf.read("rdata/tiny")
    assert solved(shop.replace(jobs=shop.jobs[:1])).published_gap is None


def test_the_data_folder_comes_before_a_download(requests, monkeypatch, save, tmp_path):
    save("shop,upper,lower\nrdata/tiny,11,11\n", "data/best-known.csv")
    save(SHOP, "data/rdata/tiny.txt")
    monkeypatch.setenv("GFJSP_DATA", str(tmp_path / "data"))
    shop = gf.read("rdata/tiny")
    text = summary(shop, solved(shop))
    assert "equal to the optimal makespan of 11" in text
    assert "best-known.csv in GFJSP_DATA" in text
    assert not requests


def test_a_file_of_that_name_comes_first(requests, save):
    save("1 1\n1 1 0 5\n", "rdata/tiny")
    assert gf.read("rdata/tiny").operation_count == 1
    assert not requests


def test_an_altered_download_is_refused_and_not_kept(tmp_path):
    (tmp_path / "site" / REMOTE).write_text(SHOP.replace("6", "7"))
    with pytest.raises(gf.InputError, match="wrong SHA-256"):
        gf.read("rdata/tiny")
    assert not list((tmp_path / "cache").rglob("*.txt"))


def test_a_missing_index_costs_only_the_bounds(tmp_path):
    (tmp_path / "site" / "instances.json").unlink()
    with pytest.warns(gf.DataWarning, match="no published bounds"):
        assert solved(gf.read("rdata/tiny")).published is None


def test_offline_the_error_names_a_place_that_then_works(monkeypatch, tmp_path):
    target = tmp_path / "cache" / "350c28e" / REMOTE
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        site = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        monkeypatch.setenv("GFJSP_MIRROR", site)
        with pytest.raises(gf.InputError) as error:
            gf.read("rdata/tiny")
        assert f"Fetch {site}/{REMOTE} and save it as {target}" in str(error.value)
        target.write_bytes(SHOP.encode())
        assert gf.read("rdata/tiny").operation_count == 2


def test_the_default_address_is_pinned_to_a_commit(monkeypatch):
    def refuse(*_, **__):
        raise OSError

    monkeypatch.setattr(pooch, "retrieve", refuse)
    monkeypatch.delenv("GFJSP_MIRROR")
    pinned = f"SchedulingLab/fjsp-instances/350c28ee848aba766f58e1629235915559ba6bab/{REMOTE}"
    with pytest.raises(gf.InputError, match=pinned):
        gf.read("rdata/tiny")


@pytest.mark.parametrize("name", ["rdata/tini", "tiny"])
def test_an_unknown_name_gets_a_suggestion_and_no_download(requests, name):
    with pytest.raises(gf.InputError, match='Did you mean "hurink/rdata/tiny"'):
        gf.read(name)
    assert not requests
