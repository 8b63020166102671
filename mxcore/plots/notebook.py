"""A result in a notebook. It has no script, so it also shows where the notebook is only read."""

from html import escape

from mxcore.plots import findings
from mxcore.plots.schedule import schedule_track
from mxcore.plots.style import FAINT
from mxcore.plots.titles import result_caption
from mxcore.scheduling.curves import paper_estimate
from mxcore.scheduling.result import Result
from mxcore.scheduling.summary import assumptions, headlines
from mxcore.units import format_ns

_LOOK = "text-align:left;padding:0.2em 1em 0.2em 0"
_CELL, _SHORT = f'style="{_LOOK}"', f'style="{_LOOK};white-space:nowrap"'
_ROW = f"<tr><td {_SHORT}>{{}}</td><th {_SHORT}>{{}}</th><td {_CELL}>{{}}</td></tr>"


def result_html(result: Result) -> str:
    paper = paper_estimate(result.given_circuit, result.grouping, result.given_timing)
    rows = "".join(_ROW.format(*map(escape, headline[:3])) for headline in headlines(result, paper))
    notes = "".join(f"<li>{escape(note)}</li>" for note in (*result.notes, *assumptions(result)))
    # The classes keep MathJax from reading a $ in a name as a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="max-width:56em">'
        f"<p><b>{escape(findings.cost(result))}</b><br><small>{escape(result_caption(result))}</small></p>"
        f"<table>{rows}</table>{_whole_run(result)}"
        f"<details><summary>Notes and assumptions</summary><ul>{notes}</ul></details></div>"
    )


def _whole_run(result: Result) -> str:
    if not result.serialized_ns:
        return ""
    track, window = schedule_track(result, ""), (0, result.serialized_ns)
    image = track.image(track.within(window), window, width=1200, most_rows=160)
    height = min(max(8 * len(track.row_labels), 48), 240)
    look = f"width:100%;height:{height}px;margin-top:0.6em;border:1px solid {FAINT}"
    key = (
        f"The whole run of {format_ns(result.serialized_ns)}, a row for each qubit. Driven gates have their "
        "line's colour, waits that lengthen the run are red, and other operations are grey."
    )
    return f'<img src="{image}" alt="Timeline" style="{look}"><p><small>{key}</small></p>'
