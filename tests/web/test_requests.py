"""The app's guards and forms, on a server that the test starts."""

import http.client

import httpx
import pytest

from helpers import CAMPINAS, DIESEL_T_PER_L, run, sales, summed
from regionco2 import scenario

REGION = (
    f'# Ours\nname = "Mine"  # for the report\nmunicipalities = [\n  {CAMPINAS},  # the seat\n]\n\n[bunkers]  # kept\n'
)


@pytest.fixture
def client(app, write):
    write("projects/mine/region.toml", REGION)
    with httpx.Client(base_url=app.origin, headers={"Origin": app.origin}, trust_env=False, timeout=60) as client:
        assert client.get(app.address).status_code == 200
        yield client


def test_a_request_needs_the_token_our_host_and_our_origin(app, client):
    assert httpx.get(app.origin, trust_env=False).status_code == 403
    assert httpx.get(f"{app.origin}/?token=é", trust_env=False).status_code == 403
    assert client.get(app.address, headers={"Host": "example.invalid"}).status_code == 403
    assert client.post("/", data={"name": "x"}, headers={"Origin": "http://example.invalid"}).status_code == 403
    assert [path.name for path in app.home.iterdir()] == ["mine"]


def test_nothing_reaches_outside_the_folder(app, client, write):
    sales().to_csv(outside := write("outside.csv", ""), index=False)
    for line in (
        'data = ["../../outside.csv"]',
        f'factors = "ipcc2006+{outside}"',
        f'[years.2023]\nallocation = "{outside}"',
    ):
        refused = client.put("/p/mine/upload/region?name=r.toml", content=f"municipalities = [{CAMPINAS}]\n{line}")
        assert (refused.status_code, "outside the app" in refused.text) == (400, True)
    client.put("/p/mine/upload/data?name=../../../escaped.csv", content=outside.read_bytes())
    assert [path.parent.name for path in app.home.parent.rglob("*escaped.csv")] == ["data"]
    assert client.get("/p/%2E%2E/run").status_code == client.get("/p/mine/runs/%2E%2E/csv").status_code == 404


def test_an_upload_past_the_limit_is_refused_at_once(app, client):
    connection = http.client.HTTPConnection(app.origin.removeprefix("http://"))
    headers = {"Origin": app.origin, "Content-Length": "2000000000"}
    connection.request("PUT", f"/p/mine/upload/data?name=big.csv&token={app.token}", headers=headers)
    assert b"past the limit" in connection.getresponse().read()
    connection.close()


def test_forms_write_a_region_file_that_keeps_its_comments(app, client):
    town = {"do": "add", "municipality": "Campinas, SP", "year": "2023", "fuel": "diesel_oil", "unit": "l"}
    client.put("/p/mine/upload/data?name=sales.csv", content=sales().to_csv(index=False))
    for form in (
        town
        | {
            "section": "site",
            "site": "Mill",
            "sector": "industrial",
            "quantity": "300",
            "latitude": "-22,9",
            "longitude": "-47,06",
        },
        town
        | {"section": "adjustment", "action": "assign", "sector": "public", "quantity": "100,5", "reason": "Fleet"},
        {"do": "add", "section": "allocation", "fuel": "diesel_oil", "transport_road": "100"},
        {
            "do": "add",
            "section": "gpc_figure",
            "reference": "III.1.1",
            "year": "2023",
            "co2e_t": "5",
            "source": "Study",
        },
        {"do": "add", "section": "measure", "name": "Less", "kind": "save", "share": "10"},
        {"do": "plan", "end_year": "2030", "reduction": "30"},
        {"do": "share", "town": "Limeira, SP", "share": "50"},
    ):
        assert client.post("/p/mine/data", data=form).status_code == 303, form
    for form in (
        town | {"section": "site", "site": "B", "quantity": "1.200"},
        {"do": "add", "section": "allocation", "fuel": "lpg", "public": "40"},
    ):
        assert client.post("/p/mine/data", data=form).status_code == 400
    assert "Mill" in client.get("/p/mine/data").text
    inventory = run(region=app.home / "mine")
    assert summed(inventory, "sector") == pytest.approx({"industrial": 300, "public": 100.5, "transport_road": 599.5})
    assert scenario(inventory)["years"]["2030"]["gap_t"] == pytest.approx(200 * DIESEL_T_PER_L)
    for kind in ("site", "allocation", "adjustment", "measure"):
        assert client.post("/p/mine/data", data={"do": "remove", "section": kind, "at": "0"}).status_code == 303
    assert run(region=app.home / "mine").result.sites.empty
    text = (app.home / "mine/region.toml").read_text("utf-8")
    assert (
        all(comment in text for comment in ("# Ours", "# for the report", "# the seat", "# kept"))
        and "Fleet" not in text
    )


def test_the_tutorial_is_offered(client, app):
    assert client.post("/", data={"example": "tutorial"}).headers["location"] == "/p/tutorial/run"
    assert run(region=app.home / "tutorial").years == (2023, 2024)


def test_the_forms_keep_what_was_edited_by_hand(client, app, write):
    site = {
        "do": "add",
        "section": "site",
        "site": "B",
        "municipality": CAMPINAS,
        "year": 2023,
        "fuel": "lpg",
        "unit": "kg",
    }
    write(
        "projects/mine/data/sites.csv",
        f"site;municipality;year;fuel;quantity;unit\nFábrica, a;{CAMPINAS};2023;lpg;3;kg\n",
        "cp1252",
    )
    assert client.post("/p/mine/data", data=site | {"quantity": 4}).status_code == 303
    assert summed(run(region=app.home / "mine"), "site") == pytest.approx({"Fábrica, a": 3, "B": 4})
    write("projects/mine/region.toml", 'allocation = "own.csv"\n' + REGION)
    assert (
        "own.csv"
        in client.post("/p/mine/data", data={"do": "add", "section": "allocation", "fuel": "lpg", "public": 100}).text
    )
