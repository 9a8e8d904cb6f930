import ssl
from concurrent.futures import ThreadPoolExecutor

import pytest
import trustme

import regionco2
from helpers import found, run, sales, summed
from mirror import serving
from regionco2 import InputError
from regionco2.inputs.files import load_inputs
from regionco2.sources import transfer


@pytest.fixture
def cache(folder, monkeypatch):
    monkeypatch.setenv("REGIONCO2_CACHE", str(folder / "cache"))
    monkeypatch.setattr(transfer, "BACK_OFF_SECONDS", (0, 0))
    return folder / "cache"


@pytest.fixture
def mirror(cache, monkeypatch):
    with serving() as server:
        monkeypatch.setenv("REGIONCO2_MIRROR", server.url)
        yield server


def jet_litres(**options):
    return summed(run(**options), "fuel")["jet_kerosene"]


def test_a_run_with_no_data_downloads_once_and_survives_failed_weights(mirror):
    first = run()
    assert len(summed(first, "fuel")) == 11
    assert "6579" in " ".join(found(first, "download_failed")["message"])
    mirror.litres = 7
    assert (jet_litres(), jet_litres(fetch=True)) == (1000, 7)


def test_data_or_offline_open_no_connection(mirror):
    run(sales())
    with pytest.raises(InputError, match=r"--offline.*--data"):
        run(offline=True)
    assert mirror.requests == []


def test_an_unchanged_file_is_not_sent_again(mirror, command):
    assert [command("fetch", "anp-glp").out.split()[0] for _ in range(2)] == ["downloaded", "unchanged"]


def test_passing_faults_are_retried(mirror):
    mirror.faults = [503, "cut"]
    assert regionco2.fetch("anp-glp")[0].read_bytes().endswith(b";1000\n")


@pytest.mark.parametrize("fault", ["html", "cut", 403, 500])
def test_a_bad_reply_is_never_cached(mirror, cache, command, fault):
    mirror.faults = [fault] * 3
    done = command("fetch", "anp-glp")
    assert done.code == 2
    assert f"{mirror.url}/anp/" in done.err
    assert "--data" in done.err
    assert not cache.exists()


def test_a_stale_cache_is_used_with_a_warning(mirror):
    regionco2.fetch("anp")
    mirror.faults = [404] * 99
    inventory = run(fetch=True)
    assert (summed(inventory, "fuel")["jet_kerosene"], len(found(inventory, "stale_cache"))) == (1000, 9)


def test_a_damaged_cache_is_downloaded_again(mirror):
    (path,) = regionco2.fetch("anp-querosene-de-aviacao")
    path.write_bytes(path.read_bytes()[:-2])
    assert jet_litres() == 1000


def test_two_fetches_at_once(mirror, cache):
    with ThreadPoolExecutor() as pool:
        first, second = pool.map(regionco2.fetch, ["anp", "anp"])
    assert first == second
    assert jet_litres(offline=True) == 1000
    assert not list(cache.rglob(".partial-*"))


def test_a_service_limit_is_met_with_several_requests(mirror):
    mirror.has_population = True
    table = load_inputs(regionco2.fetch("ibge-population")).weights.table
    assert table["year"].between(2011, 2020).sum() == 55_700


def test_an_untrusted_certificate_is_refused(cache, monkeypatch):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    trustme.CA().issue_cert("127.0.0.1").configure_cert(tls)
    with serving(tls) as server:
        monkeypatch.setenv("REGIONCO2_MIRROR", server.url)
        with pytest.raises(InputError, match=r"certificate cannot be verified.*--data"):
            run()
    assert server.requests == []
    assert not cache.exists()


def test_a_reply_of_no_stated_length_cut_twice_alike_keeps_the_cached_copy(mirror, command):
    command("fetch", "anp-glp")
    mirror.litres, mirror.faults = 2000, ["unframed cut"] * 2
    assert "cut short. The cached copy" in "".join(command("fetch", "anp-glp")[1:])


def test_a_missing_file_of_certificates_is_named(mirror, monkeypatch, command):
    monkeypatch.setenv("SSL_CERT_FILE", "absent.pem")
    done = command("fetch", "anp-glp")
    assert (done.code, "SSL_CERT_FILE" in done.err) == (2, True)
