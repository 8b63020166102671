"""A design's answer as the one-file report."""

from dataclasses import replace

from mxcore.design.advice import Advice
from mxcore.design.wording import cost_table
from mxcore.plots.design.limits import limits_chart
from mxcore.plots.titles import circuit_title
from mxcore.plots.wiring.report import Summary, html_report
from mxcore.wiring.priced import PricedDesign


def titled_costs(advice: Advice) -> tuple[list[str], list[list[str]]]:
    heads, rows = cost_table(advice)
    return heads, [[circuit_title(name), *cells] for name, *cells in rows]


def design_report(found: Advice, priced: PricedDesign) -> str:
    """`priced` is the wiring that was chosen."""
    name = "The wiring that was chosen" if found.setup else f"The fewest lines found within {found.budget:g}×"
    priced, notes = replace(priced, name=name), (*found.warnings, *found.notes)
    listed = priced.bill.hardware.notes if priced.bill.hardware else ()
    summary = Summary(found.sentence, *titled_costs(found))
    return html_report(
        [priced], [limits_chart(found)], [note for note in notes if note not in listed], summary
    )
