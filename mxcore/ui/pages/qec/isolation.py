"""The chart of the logical error against the switches' isolation."""

from mxcore.plots.qec.charts import isolation_chart
from mxcore.ui.pages.qec import work
from mxcore.ui.pages.qec.settings import STRATEGY_LABELS, QecSettings
from mxcore.ui.pages.qec.words import caption, frequencies, sampling_status
from mxcore.ui.runtime.memo import remember
from mxcore.ui.widgets import charts, hardware_setup


def show(settings: QecSettings) -> None:
    job = work.isolation_scan(settings)
    sampling_status(work.SCAN, job, "Sampling with leaking switches")
    if points := job.value:
        assumed = f"{STRATEGY_LABELS[settings.strategy]} grouping, {frequencies(hardware_setup.current())}"
        charts.show(
            remember("qec-isolation", points, lambda: isolation_chart(points)),
            key="qec-isolation",
            caption=f"{assumed} · {caption(settings.but(leakage=False))}",
            note=f"{assumed}. Tones and a frequency plan are set on the Wiring page.",
            height=340,
        )
