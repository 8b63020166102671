import numpy as np
import pytest

from mxcore.plots.qec.cycle import cycle_track
from tests.qec.codes import cycle_of


@pytest.mark.parametrize("k", [1, 13, 49])
def test_timeline_shows_each_qubits_whole_round_once(k):
    cycle = cycle_of(5, k, "random")
    track = cycle_track(cycle)
    assert (track.start.min(), track.length) == (0, cycle.cycle_ns)
    waiting = np.array([style.name.startswith("Waiting") for style in track.styles])[track.style]
    assert waiting.any() == (k > 1)
    for row, name in enumerate(track.row_labels):
        bars = np.flatnonzero(track.row == row)
        bars = bars[np.argsort(track.start[bars])]
        assert (track.start[bars[1:]] >= track.end[bars[:-1]]).all()
        gates = cycle.layout.device.graph.degree[int(name.split()[-1])]
        busy = (track.end - track.start)[bars[~waiting[bars]]].sum()
        assert busy == pytest.approx(2 * 25 + 42 * gates + (760 if "check" in name else 0))
