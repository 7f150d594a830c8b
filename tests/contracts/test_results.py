"""Results print, draw, convert, stay frozen and survive storage."""

import dataclasses
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal, assert_equal

import armaid as ai
from calls import CALLS, SOURCE_CALLS, leaves

X = ai.example()
RESULTS = sorted(CALLS.keys() - {"difference", "prefilter"})


def drawn(result, **options):
    figure = result.plot(**options)
    figure.figure.canvas.draw()
    return figure


@pytest.mark.parametrize("name", RESULTS)
def test_frozen_and_picklable(name):
    result = CALLS[name](X)
    copy = pickle.loads(pickle.dumps(result))
    assert_equal(leaves(copy), leaves(result))
    assert str(copy) == str(result) and copy._repr_html_().startswith("<div>")
    for each in (result, copy):
        assert not any(
            leaf.flags.writeable for leaf in leaves(each) if isinstance(leaf, np.ndarray)
        )
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(each, dataclasses.fields(each)[0].name, None)


@pytest.mark.parametrize("name", sorted(set(RESULTS) - {"identify_many"}))
def test_every_result_draws(name):
    settings = dict(plt.rcParams)
    axes = drawn(CALLS[name](X), **{"series": 0} if name.endswith("_many") else {}).figure.axes
    assert axes[0].has_data() and axes[0].get_title()
    assert dict(plt.rcParams) == settings


@pytest.mark.parametrize("name", SOURCE_CALLS)
def test_panels_print_and_draw(name):
    result = CALLS[name](np.stack([X, X[::-1], X**2, X**3]))
    assert "series 2" in str(result) and "1 more series" in str(result)
    assert drawn(result, series=3).figure.axes[0].has_data()
    with pytest.raises(ValueError, match="series=0..3"):
        result.plot()


def test_one_huge_cell_does_not_wash_out_a_heat_map():
    table = ai.gpac(
        ai.Correlogram.from_values([1, 1e-9, -0.5, -0.25, 0.125, 0.19, 0.03], n=99),
        max_p=3,
        max_q=3,
    )
    low, high = drawn(table).images[0].get_clim()
    assert np.abs(table).max() > 1e8 and low == -high and high < 10


def test_the_identify_figure_outlines_the_order():
    best = ai.identify(ai.Arma([0.5, -0.6], [0.7]).simulate(500, seed=1))
    corners = {ax.get_title(): ax.patches[-1].get_xy() for ax in drawn(best).axes if ax.images}
    assert corners == {"GPAC": (1.5, 0.5), "θ array": (0.5, 1.5), "EACF": (0.5, 1.5)}


@pytest.mark.parametrize(
    "x", [np.ones(30), np.arange(30.0), X[:8], X[:3], np.where(np.arange(178) == 9, np.nan, X)]
)
def test_awkward_identifications_draw(x):
    best = ai.identify(x, missing="skip")
    assert drawn(best).axes[0].has_data() and drawn(best.fit).axes[0].has_data()


def test_labels():
    table = ai.s_array(X, max_p=3, max_lag=2)
    assert (table.rows.tolist(), table.columns.tolist()) == ([-3, -2, -1, 0, 1, 2], [1, 2, 3])
    assert table.to_pandas().loc[-1, 2] == table.at(p=2, lag=-1) == np.asarray(table)[2, 1]
    panel = ai.gpac(np.stack([X, X**2]))
    assert_array_equal(panel.to_pandas().xs(2, level="q")[3], panel.at(p=3, q=2))
    assert ai.acf(X).to_pandas()[4] == ai.acf(X).values[4]


def test_ids_stay_text_in_html():
    html = ai.identify_many({"<script>": X})._repr_html_()
    assert "&lt;script&gt;" in html and "<script>" not in html


def test_a_pickle_from_a_later_release_is_refused():
    restore, (name, _, state) = ai.acf(X).__reduce__()
    with pytest.raises(ValueError, match="format 99.*upgrade"):
        restore(name, 99, state)


def test_no_name_can_drive_a_terminal():
    name = "a\x1b[2J\n\u202e"
    noise = np.random.default_rng(1).standard_normal(len(X))
    frame = pd.DataFrame({name: X, "b": noise})
    results = [
        ai.identify_many({name: X}),
        ai.acf(frame),
        ai.fit(X, (1, 0, 0), exog={name: noise}, transfer=(0, 0, 1)),
        ai.forecast(X, 2, exog={name: noise}, future_exog={name: [0, 0]}),
        ai.vector.fit(frame, (1, 0)),
    ]
    for result in results:
        for shown in (repr(result), result._repr_html_()):
            assert r"a\x1b[2J\n\u202e" in shown
            assert "\x1b" not in shown and "\u202e" not in shown


@pytest.mark.parametrize("name", RESULTS)
def test_a_field_that_does_not_exist_is_refused(name):
    result = CALLS[name](X)
    with pytest.raises(TypeError, match="has no field 'nonsense'; choose from"):
        type(result)(nonsense=1)
    with pytest.raises(TypeError, match="nonsense"):
        dataclasses.replace(result, nonsense=1)
    assert str(dataclasses.replace(result)) == str(result)


def results_within(value):
    if hasattr(value, "_repr_html_"):
        yield value
        value = value._fields()
    if isinstance(value, dict):
        value = [item for name, item in value.items() if not str(name).startswith("_")]
    for item in value if isinstance(value, list | tuple) else ():
        yield from results_within(item)


def test_every_public_result_converts_to_pandas():
    found = [call(X) for name, call in CALLS.items() if name != "overfit"]
    found.append(ai.overfit(X.cumsum()))  # X has no factor to list
    averaged, fit = ai.forecast(X, 2), CALLS["transfer"](X)
    found += [ai.factors(fit), averaged.members, fit.transfers]
    found += [call(np.stack([X, X**2])) for call in SOURCE_CALLS.values()]
    kinds = set()
    for result in results_within(found):
        frame = result.to_pandas()
        assert isinstance(frame, pd.DataFrame | pd.Series) and len(frame), type(result)
        kinds.add(type(result).__name__)
    public = [getattr(module, name) for module in (ai, ai.vector) for name in module.__all__]
    assert kinds >= {kind.__name__ for kind in public if hasattr(kind, "_repr_html_")}


def test_frames_have_their_cells_under_their_labels():
    panel = pd.DataFrame({"a": X, "b": X**2})
    three, criteria = ai.three_patterns(panel), ai.ar_order(panel, max_p=12)
    cell = three.to_pandas().loc["b", 3, 2]
    assert (cell["gpac"], cell["eta"]) == (three.gpac.at(p=3, q=2)[1], three.eta.at(p=3, q=2)[1])
    assert criteria.to_pandas().loc[("b", 4), "bic"] == criteria.bic[1, 4]
    model = ai.Arma([0.5], seasonal_ma=[0.2], period=4, sigma2=3)
    assert model.to_pandas()["value"].to_dict() == {"ar1": 0.5, "sma1": 0.2, "mean": 0, "sigma2": 3}
    best = ai.identify(X, period=5)
    first = best.to_pandas().iloc[0]
    assert (*first[["p", "d", "q"]], first["weight"]) == (*best.order, best.candidates[0].weight)
    tests = pd.concat([ai.adf(X).to_pandas(), ai.kpss(X).to_pandas()]).set_index("name")
    assert tests.loc["KPSS", "statistic"] == ai.kpss(X).statistic


@pytest.mark.parametrize("library", ["polars", "pyarrow"])
def test_the_dates_of_any_library_go_to_pandas(library):
    import polars as pl

    days = pd.date_range("2020", periods=len(X) + 2, tz="Asia/Tokyo")
    frame = pl.from_pandas(pd.DataFrame({"ds": days[:-2], "y": X}))
    frame = frame.to_arrow() if library == "pyarrow" else frame
    for ahead in (ai.forecast(frame, 2), ai.forecast_many({"a": frame}, 2)):
        assert list(ahead.to_pandas()["ds"]) == list(days[-2:])


def styles_of_cells(result):
    from xml.etree import ElementTree

    rows = ElementTree.fromstring(result._repr_html_()).find(".//tbody")
    return np.array([[cell.get("style", "") for cell in row.iter("td")] for row in rows])


def test_html_highlights_the_pattern_and_fades_the_noise():
    x = ai.Arma([0.5, -0.6], [0.7]).simulate(3000, seed=1)
    table = ai.gpac(x)
    styles = styles_of_cells(table)
    p, q = np.meshgrid(table.columns, table.rows)
    is_pattern = ((p == 2) & (q >= 1)) | ((p >= 2) & (q == 1))
    low, high = table.interval()
    assert_array_equal(np.char.startswith(styles, "background"), is_pattern)
    assert_array_equal(np.char.endswith(styles, "color:#999"), (low <= 0) & (high >= 0))
    rho = ai.acf(x, max_lag=20)
    is_faded = np.char.startswith(styles_of_cells(rho).ravel(), "color")
    assert_array_equal(is_faded[1:21], np.abs(rho.values[1:]) <= 1.96 / np.sqrt(3000))


def test_a_persistent_series_shows_digits_in_its_theta_array():
    theta = ai.three_patterns(ai.Arma([1.6, -0.62], [0.3]).simulate(2000, seed=1)).theta
    texts = [float(text.get_text()) for text in drawn(theta).texts]
    np.testing.assert_allclose(texts, theta.values.ravel(), rtol=0.34)  # of one digit, at least
    assert f"{theta.at(p=2, q=2):.5f}" in str(theta)


@pytest.mark.parametrize("name", ["order_table", "minic", "scan", "eccm"])
def test_a_colour_bar_has_a_label_and_only_what_can_occur(name):
    (image,) = drawn(CALLS[name](X)).images
    assert image.get_clim()[0] == 0 and image.colorbar.ax.get_ylabel()
