import numpy as np
import pytest

import mxcore
from mxcore.plots.pool.charts import expansion_chart, gain_chart, run_time_chart, utilisation_chart
from mxcore.plots.pool.tracks import pool_tracks
from mxcore.plots.timeline import timeline_chart
from mxcore.pool.comparison import comparison_curve
from mxcore.pool.schedule import pool_curve
from tests.pool.circuits import written

CIRCUIT = written(5, "h0 h1 h4 cz14")


def bars(track):
    spans = zip(track.row, track.start.round(), track.end.round(), strict=True)
    return [(track.row_labels[row], start, end) for row, start, end in spans]


def series(chart):
    return {trace.name: list(trace.y) for trace in chart.figure.data}


def test_the_tracks_show_each_gate_on_its_channel_and_its_qubit():
    by_channel, by_qubit = pool_tracks(mxcore.schedule_pool(CIRCUIT, 2, "dynamic"))
    assert bars(by_channel) == [("0", 0, 1), ("1", 0, 1), ("0", 1, 2), ("1", 2, 4), ("0", 2, 4)]
    assert bars(by_qubit) == [("0", 0, 1), ("1", 0, 1), ("4", 1, 2), ("1", 2, 4), ("4", 2, 4), ("4", 0, 1)]
    assert by_qubit.describe(np.array([3, 5])) == [
        "cz on qubit 1: channel 1, slot 2",
        "h on qubit 4: waits 1 slot",
    ]


def test_the_curves_of_a_case_worked_by_hand():
    curve = pool_curve(CIRCUIT)
    assert series(expansion_chart(curve, 1.1))["Shan's dynamic"] == [4 / 3, 1]
    assert series(utilisation_chart(curve))["mxcore, best"] == pytest.approx([100 * 7 / 8, 100 * 7 / 9])
    times = comparison_curve(written(4, "h0 h1"))
    assert series(run_time_chart(times, 2))["Switches, trivial"] == [2.1, 2.1]
    assert series(gain_chart(times, 2)) == {
        "Over trivial switches": pytest.approx([0, 100 * 22 / 42]),
        "Over checkerboard switches": [0, 0],
    }


@pytest.mark.parametrize("text", ["", "measure0", "rz0"])
def test_a_circuit_that_takes_no_time_still_draws(text):
    circuit = written(1, text)
    drawn = timeline_chart("", pool_tracks(mxcore.schedule_pool(circuit, 2)), (0, 1), "slots")
    assert len(drawn.data) == 2 * (text == "rz0")
    assert series(expansion_chart(pool_curve(circuit), 1))["Lower bound"] == [1]
    assert series(run_time_chart(comparison_curve(circuit), 1))["Pool"] == [1]
