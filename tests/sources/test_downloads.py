import json
import ssl
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
import trustme

import regionco2
from helpers import anp, found, run, sales, summed
from mirror import serving
from regionco2 import InputError
from regionco2.inputs import fetching
from regionco2.inputs.files import load_inputs
from regionco2.plugin import Download
from regionco2.sources import transfer
from regionco2.sources.downloads import choose_downloads
from shown import page_lines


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
    with pytest.raises(InputError, match=r"(?s)offline.*--add FILE.*\[ \] Sales of lpg.*vaehdpm"):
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
        with pytest.raises(InputError, match=r"TLS certificate cannot be verified.*--add"):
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


JET_FILE = "querosene-de-aviacao-por-municipio"
STATE_SERIES = "ANO;MÊS;GRANDE REGIÃO;UNIDADE DA FEDERAÇÃO;PRODUTO;VENDAS\n" + "".join(
    f"2023;{month};REGIÃO SUDESTE;SÃO PAULO;QUEROSENE DE AVIAÇÃO;5\n"
    for month in "JAN FEV MAR ABR MAI JUN JUL AGO SET OUT NOV DEZ".split()  # noqa: SIM905
)


def test_the_state_series_stands_in_for_a_failed_file_and_the_report_says_so(mirror, folder):
    mirror.files = {JET_FILE: 404, "vendas-combustiveis-m3": STATE_SERIES.encode()}
    inventory = run()
    assert (summed(inventory, "fuel")["jet_kerosene"], summed(inventory, "fuel")["lpg"]) == pytest.approx(
        (60_000, 1000)
    )
    inventory.write("o", "html", "en")
    assert (
        JET_FILE
        in page_lines(folder / "o/report.html")[page_lines(folder / "o/report.html").index("Not downloaded") + 1]
    )


@pytest.mark.parametrize("in_cache", [True, False])
def test_the_advice_for_a_failed_file_keeps_the_rest(mirror, write, command, in_cache):
    mirror.files = {JET_FILE: 404}
    saved = write("saved (1).csv", anp("2023;SP;QUEROSENE DE AVIAÇÃO;3509502;CAMPINAS;7"))
    assert not in_cache or JET_FILE in command("fetch", "--add", saved).out
    inventory = run() if in_cache else run(saved, fetch=True)
    assert (summed(inventory, "fuel")["jet_kerosene"], summed(inventory, "fuel")["lpg"]) == pytest.approx((7, 1000))
    assert JET_FILE not in " ".join(found(inventory, "download_failed")["source"])


def test_a_failing_host_is_given_up_and_remembered_until_fetch(mirror):
    mirror.files = {"/agregados/": 500}
    run()
    assert sum("/agregados/" in path for path in mirror.requests) == 4
    mirror.requests.clear()
    assert len(found(run(), "download_failed")) > 4 and mirror.requests == []
    regionco2.fetch()
    assert any("/agregados/" in path for path in mirror.requests)


@pytest.mark.parametrize("fault", ["gzip cut", "unframed line cut"])
def test_a_cut_body_never_replaces_a_whole_file(mirror, fault):
    rows = [f"{year};SP;GLP;3509502;CAMPINAS;5" for year in (2022, 2023)]
    mirror.files = {"/glp/": anp(*rows).encode()}
    (path,) = regionco2.fetch("anp-glp")
    mirror.files, mirror.faults = {"/glp/": anp(*rows).replace(";5", ";6").encode()}, [fault] * 6
    assert regionco2.fetch("anp-glp") == [path] and path.read_bytes() == anp(*rows).encode()


def test_a_pack_gives_the_same_inventory_offline(mirror, command, folder, monkeypatch):
    first = run().emissions
    listed = {row["source"]: row for row in json.loads(command("fetch", "--list", "--json").out)}
    assert (listed["anp-glp"]["last_year"], listed["epe"]["cached"]) == (2023, False)
    command("fetch", "--pack", "pack.zip")
    monkeypatch.setenv("REGIONCO2_CACHE", str(folder / "other"))
    with zipfile.ZipFile("pack.zip") as good, zipfile.ZipFile("bad.zip", "w") as bad:
        for name in good.namelist():
            bad.writestr(name, good.read(name).replace(b";1000", b";9000"))
    assert (command("fetch", "--unpack", "bad.zip").code, (folder / "other").exists()) == (2, False)
    assert command("fetch", "--unpack", "pack.zip").code == 0
    assert run(offline=True).emissions.equals(first)


def test_a_plugins_essential_file_still_stops_a_run(mirror, monkeypatch):
    needed = Download("mine", "mine.csv", f"{mirror.url}/mine.csv", essential=True)
    monkeypatch.setattr(fetching, "choose_downloads", lambda: [*choose_downloads(), needed])
    with pytest.raises(InputError, match=r"mine\.csv"):
        run()
