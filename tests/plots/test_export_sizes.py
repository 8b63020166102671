"""Marks that are sized in pixels must leave room between them in every style."""

import numpy as np
import pytest

import mxcore
from mxcore.crossbar.lattice import Lattice, Occupancy
from mxcore.crossbar.scenes import scene
from mxcore.plots.chart import Chart
from mxcore.plots.chip import chip_chart
from mxcore.plots.crossbar.lattice import lattice_chart
from mxcore.plots.export import EXPORT_STYLES, standalone


def chip(name, **options):
    device = mxcore.load_device(name)
    return chip_chart(device, mxcore.make_grouping(device, 5), **options)


def lattice(side):
    homes = Lattice(side).homes
    return lattice_chart("A cycle", side, homes, scene(Occupancy(Lattice(side), homes), ()))


CHARTS = {
    "grid": lambda: chip("grid:5x5"),
    "small on its page": lambda: chip("grid:7x7", pixels=160),
    "wide": lambda: chip("grid:2x14"),
    "lattice": lambda: lattice(6),
}


@pytest.mark.parametrize("style", ["slide", "paper"])
@pytest.mark.parametrize("chart", CHARTS)
def test_qubits_neither_swell_nor_shrink(chart, style):
    figure = standalone(CHARTS[chart](), EXPORT_STYLES[style], "A caption")
    layout, margin = figure.layout, figure.layout.margin
    room = np.array([layout.width - margin.l - margin.r, layout.height - margin.t - margin.b])
    spacing = min(room / [np.ptp(layout.xaxis.range), np.ptp(layout.yaxis.range)])
    largest = max(trace.marker.size for trace in figure.data if trace.mode == "markers+text")
    assert 0.45 < largest / spacing <= (0.6 if chart == "lattice" else 0.75)


@pytest.mark.parametrize("style", ["slide", "paper"])
def test_the_names_and_markers_of_many_rows_fit_their_rows(style):
    names = [f"Circuit {number}" for number in range(40)]
    dots = {"type": "scatter", "x": list(range(40)), "y": names, "marker": {"size": 13}}
    chart = Chart("Rows", {"data": [dots], "layout": {"yaxis": {"categoryarray": names}}}, None)
    figure = standalone(chart, EXPORT_STYLES[style], "A caption")
    row = (figure.layout.height - figure.layout.margin.t - figure.layout.margin.b) / len(names)
    assert 0.7 * row < figure.layout.yaxis.tickfont.size == figure.data[0].marker.size < row
