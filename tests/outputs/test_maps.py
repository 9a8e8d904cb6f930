import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.text import Text

import regionco2
from helpers import CAMPINAS, DIESEL_T_PER_L, GASOLINE_T_PER_L, LIMEIRA, PAULINIA, run, sales
from regionco2.outputs.maps import classes


def words(figure):
    return " ".join(text.get_text() for text in figure.findobj(Text))


def test_the_demo_map_has_its_parts():
    shown = words(regionco2.run("rbpc-1995").plot())
    assert [
        word
        for word in ("RBPC", "6,841 Gg", "downscaled", "t CO2", "Campinas, SP", "50 km", "IBGE")
        if word not in shown
    ] == []


def test_no_data_is_unlike_zero():
    figure = run(sales({}, {"ibge_code": LIMEIRA, "quantity": 0}), region=[3509502, LIMEIRA, PAULINIA]).plot(lang="pt")
    colours = {to_hex(colour) for colour in figure.axes[0].collections[0].get_facecolors()}
    assert (len(colours), {classes.ZERO_COLOUR, classes.NO_DATA_COLOUR} < colours) == (3, True)
    assert "sem dados (1)" in words(figure)


def test_small_maps_share_one_scale():
    inventory = run(sales({"year": 2022}, {"quantity": 1e6}), region=[3509502, LIMEIRA], year="2022-2023")
    figure = inventory.plot(year="2022-2023", sector=["transport", "rural"])
    assert (len(figure.axes), len(figure.legends)) == (4, 1)
    assert len({tuple(map(to_hex, axes.collections[0].get_facecolors())) for axes in figure.axes}) > 1
    with pytest.raises(regionco2.InputError, match="needs population"):
        run(sales(year=2010)).plot(measure="per_head")


def test_no_class_is_empty():
    values = np.array([1.0, 1, 1, 1, 5000])
    breaks = classes.class_breaks(values)
    assert set(np.searchsorted(breaks, values, "right")) == set(range(len(breaks) + 1))


def test_an_inventory_shows_in_a_notebook(write):
    shown = run(sales(), region=write("r.toml", 'name = "<b>x"\nmunicipalities = [3509502]'))._repr_html_()
    assert ("&lt;b&gt;x" in shown, "<td>2.63</td>" in shown) == (True, True)


def test_several_fuels_are_a_map_each(monkeypatch):
    inventory = run(sales({}, {"fuel": "motor_gasoline", "ibge_code": LIMEIRA}, {"fuel": "lpg"}))
    assert inventory.plot(fuel=["diesel_oil", "motor_gasoline"]).axes
    monkeypatch.setattr("regionco2.outputs.maps.panels.draw_map", lambda _, panels, *rest, **style: panels)
    diesel, gasoline = inventory.plot(fuel=["diesel_oil", "motor_gasoline"])
    assert diesel.title == "Diesel (fossil part), 2023"
    assert diesel.values.dropna().to_dict() == pytest.approx({CAMPINAS: 1000 * DIESEL_T_PER_L})
    assert gasoline.values.dropna().to_dict() == pytest.approx({LIMEIRA: 1000 * GASOLINE_T_PER_L})
