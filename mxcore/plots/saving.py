"""A result's pictures as files, the same as the dashboard exports."""

import os
from collections.abc import Callable
from html import escape
from pathlib import Path
from threading import Event

import plotly.graph_objects as go

from mxcore.errors import InputError, check_choice
from mxcore.plots import overhead
from mxcore.plots.chart import Chart
from mxcore.plots.chip import chip_chart
from mxcore.plots.export import EXPORT_STYLES, ExportStyle, offline_page, standalone
from mxcore.plots.schedule import schedule_track
from mxcore.plots.timeline import opening_window, timeline_chart
from mxcore.plots.titles import result_caption
from mxcore.scheduling.curves import ratio_against_k
from mxcore.scheduling.result import Result
from mxcore.writing import check_writable, write_file

_OR_HTML = "Or save the picture as .html, which needs nothing."


def _timeline(result: Result, *, whole: bool = False, by_line: bool = False) -> Chart:
    track = schedule_track(result, "Shared lines", by_line=by_line)
    length = result.serialized_ns or 1.0
    return timeline_chart("Timeline", [track], (0, length) if whole else opening_window(track, length))


def _curve(result: Result) -> Chart:
    curve = ratio_against_k(result.given_circuit, result.given_timing, "trivial", 0, Event(), lambda _: None)
    return overhead.ratio_curve_chart(curve, "trivial", result)


PICTURES: dict[str, Callable[[Result], Chart]] = {
    "timeline": _timeline,
    "whole-run": lambda result: _timeline(result, whole=True),
    "by-line": lambda result: _timeline(result, by_line=True),
    "chip": lambda result: chip_chart(result.circuit.device, result.grouping),
    "breakdown": overhead.breakdown_chart,
    "curve": _curve,
    "waits": overhead.waits_chart,
    "loads": overhead.load_chart,
}


def save_picture(
    result: Result,
    path: str | os.PathLike[str],
    picture: str = "timeline",
    *,
    title: str | None = None,
    style: str = "slide",
) -> str:
    """Save one of the Paint page's pictures, with its finding as the title and its settings as the caption.

    Args:
        result: From `serialize`.
        path: Ends in .html, .svg or .png. The last two need the kaleido package, and Chrome or Chromium.
        picture: "timeline", "whole-run", "by-line", "chip", "breakdown", "curve", "waits" or "loads".
        title: Plain text, in place of the finding.
        style: "slide", "dark", "transparent" or "paper".

    Returns:
        The title.

    Raises:
        InputError: For an unknown choice, a file that cannot be written, or a missing package or browser.

    Example:
        >>> import mxcore
        >>> circuit = mxcore.compile_circuit("mqt:ghz:4", "grid:2x2")
        >>> result = mxcore.serialize(circuit, mxcore.make_grouping(circuit.device, k=2))
        >>> mxcore.save_picture(result, "chip.html", "chip")
        '4 qubits on 2 drive lines'
    """
    if not isinstance(result, Result):
        raise InputError(f"A picture needs a Result from serialize, not a {type(result).__name__}.")
    file = Path(path)
    check_picture(file, picture, style)
    check_writable(file)
    content, title = picture_bytes(result, picture, file.suffix.lower()[1:], title, style)
    write_file(file, content)
    return title


def picture_bytes(
    result: Result, picture: str, ending: str, title: str | None, style: str
) -> tuple[bytes, str]:
    """The file's content, and the title that it got."""
    chart, look = PICTURES[picture](result), EXPORT_STYLES[style]
    title = chart.finding if title is None else title
    figure = standalone(chart, look, result_caption(result), title)
    return _html(figure, look, title).encode() if ending == "html" else _image(figure, look, ending), title


def check_picture(file: Path, picture: str, style: str) -> None:
    """All that can be refused before there is a result."""
    check_choice("picture", picture, PICTURES)
    check_choice("style", style, EXPORT_STYLES)
    if check_choice("ending for a picture", file.suffix.lower(), (".html", ".svg", ".png")) != ".html":
        try:
            import kaleido  # noqa: F401
        except ImportError:
            raise InputError(f"SVG and PNG need one more package: pip install kaleido. {_OR_HTML}") from None


def _html(figure: go.Figure, style: ExportStyle, title: str) -> str:
    config = {"displaylogo": False, "toImageButtonOptions": {"scale": style.png_scale}}
    body = figure.to_html(full_html=False, include_plotlyjs=False, config=config)
    return offline_page(escape(title), f"body {{ margin: 0; background: {style.background}; }}", body)


def _image(figure: go.Figure, style: ExportStyle, ending: str) -> bytes:
    import kaleido
    from kaleido.errors import BrowserClosedError, BrowserFailedError, ChromeNotFoundError

    scale = style.png_scale if ending == "png" else 1
    options = {"format": ending, "width": style.width, "height": style.height, "scale": scale}
    try:
        # Kaleido would otherwise fetch MathJax from the network.
        return kaleido.calc_fig_sync(figure, opts=options, kopts={"mathjax": False})
    except (ChromeNotFoundError, BrowserFailedError, BrowserClosedError):
        raise InputError(
            "SVG and PNG need Chrome or Chromium, and none would start. Install one, or name it in "
            f"BROWSER_PATH. {_OR_HTML}"
        ) from None
