"""A design's answer as the one-file report."""

from dataclasses import replace

from mxcore.design.advice import Advice
from mxcore.design.wording import cost_table
from mxcore.plots.design.limits import limits_chart
from mxcore.plots.titles import circuit_title
from mxcore.plots.wiring.report import Summary, html_report
from mxcore.scheduling.result import Result
from mxcore.wiring.bill import wiring_bill
from mxcore.wiring.comparing import PricedDesign


def priced_choice(found: Advice, result: Result) -> PricedDesign:
    """`result` is one circuit on the chosen wiring. It is priced with the tones that the choice uses."""
    if found.setup is None:
        return PricedDesign(f"The fewest lines found within {found.budget:g}×", result, wiring_bill(result))
    bill = wiring_bill(result, setup=replace(found.setup, tones=found.choice.tones))
    return PricedDesign("This wiring on one of the circuits", result, bill)


def titled_costs(advice: Advice) -> tuple[list[str], list[list[str]]]:
    heads, rows = cost_table(advice)
    return heads, [[circuit_title(name), *cells] for name, *cells in rows]


def design_report(found: Advice, result: Result) -> str:
    priced, notes = priced_choice(found, result), (*found.warnings, *found.notes)
    listed = priced.bill.hardware.notes if priced.bill.hardware else ()
    summary = Summary(found.sentence, *titled_costs(found))
    return html_report(
        [priced], [limits_chart(found)], [note for note in notes if note not in listed], summary
    )
