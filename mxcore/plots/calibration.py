"""A chip coloured by one figure of its calibration, for the painter and as a picture."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from mxcore.hardware.calibration import BROKEN, Site, calibration_of
from mxcore.hardware.device import Device
from mxcore.phrases import format_infidelity
from mxcore.plots.chart import Chart
from mxcore.plots.chip import ChipCanvas
from mxcore.plots.style import ALERT, NEUTRAL, rgb, translucent

SCALE = ("#FFF4CC", "#FDB863", "#D9651E")
"""From the best to the worst. A label in dark ink reads on each, and a red cross too."""
# A few outliers would otherwise leave all the rest in one colour.
_SHARE_BEYOND_THE_SCALE = 0.05


class Colouring(NamedTuple):
    title: str
    show: Callable[[float], str]
    more_is_worse: bool = True


def _per_cent(error: float) -> str:
    return format_infidelity(error, percent_from=1e-5)


COLOURINGS = {
    "error_1q": Colouring("One-qubit error", _per_cent),
    "error_2q": Colouring("Two-qubit error", _per_cent),
    "error_measure": Colouring("Readout error", _per_cent),
    "error_reset": Colouring("Reset error", _per_cent),
    "qubit_t1_us": Colouring("T1", "{:.3g} µs".format, more_is_worse=False),
    "qubit_t2_us": Colouring("T2", "{:.3g} µs".format, more_is_worse=False),
    "anharmonicity_mhz": Colouring("Anharmonicity", lambda mhz: f"{mhz:.0f} MHz".replace("-", "−")),
}


class ColouredSite(NamedTuple):
    site: Site
    colour: str
    text: str


class ChipColours(NamedTuple):
    title: str
    ends: tuple[str, str]
    """The figures at the two ends of `SCALE`."""
    sites: list[ColouredSite]


def stated_figures(device: Device, name: str) -> dict[Site, float]:
    """Of the qubits or couplers that state their own, and work."""
    if not name.startswith("error"):
        figures = getattr(device, name)
        return {(qubit,): figures[qubit] for qubit in device.live_qubits if figures and figures[qubit]}
    calibration = calibration_of(device)
    sites = device.couplers if name == "error_2q" else [(qubit,) for qubit in device.live_qubits]
    errors = {site: calibration.of_site(name, site) for site in sites if calibration.is_stated(name, site)}
    return {site: error for site, error in errors.items() if error < BROKEN}


def chip_colours(device: Device, name: str) -> ChipColours | None:
    """None if the chip states no such figure."""
    if name not in COLOURINGS or not (figures := stated_figures(device, name)):
        return None
    title, show, more_is_worse = COLOURINGS[name]
    values = np.array(list(figures.values()))
    ends = np.quantile(values, [_SHARE_BEYOND_THE_SCALE, 1 - _SHARE_BEYOND_THE_SCALE])
    best, worst = ends if more_is_worse else ends[::-1]
    shares, stops = (values - best) / (worst - best or np.inf), np.linspace(0, 1, len(SCALE))
    channels = [
        np.interp(shares, stops, each).round().astype(int) for each in np.transpose([*map(rgb, SCALE)])
    ]
    colours = map("#{:02X}{:02X}{:02X}".format, *channels)
    return ChipColours(
        title, (show(best), show(worst)), [*map(ColouredSite, figures, colours, map(show, values))]
    )


def calibration_chart(device: Device, name: str, pixels: int = 440) -> Chart:
    colours, canvas = chip_colours(device, name), ChipCanvas(device, pixels)
    assert colours
    traces = [canvas.links(device.couplers, translucent(NEUTRAL, 0.5), 0.07)]
    traces += [
        canvas.links([(site[0], site[1])], colour, 0.24) for site, colour, _ in colours.sites if site[1:]
    ]
    fills = {site[0]: colour for site, colour, _ in colours.sites if not site[1:]}
    marker = {"color": [fills.get(qubit, NEUTRAL) for qubit in device.qubits]}
    traces.append(canvas.qubits(marker | {"line": {"color": NEUTRAL, "width": 0.5}}, 0.72 if fills else 0.5))
    bar = {"tickvals": [0, 1], "ticktext": list(colours.ends), "thickness": 12, "len": 0.7, "outlinewidth": 0}
    scale = {
        "colorscale": list(SCALE),
        "cmin": 0,
        "cmax": 1,
        "color": [0],
        "colorbar": bar,
        "showscale": True,
    }
    traces.append({"type": "scatter", "x": [None], "y": [None], "marker": scale, "showlegend": False})
    traces += canvas.crosses(calibration_of(device).broken_sites, "Broken", ALERT)
    rows = [(" ".join(map(str, site)), value) for site, value in stated_figures(device, name).items()]
    return Chart(
        f"{colours.title} of each {'qubit' if fills else 'coupler'}",
        {"data": traces, "layout": canvas.layout},
        pd.DataFrame(rows, columns=["qubits", name]),
        for_height=lambda height: calibration_chart(device, name, height),
    )
