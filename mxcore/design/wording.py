"""Advice in words, the same on the page, in the report and in the terminal."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, isfinite

from mxcore.design.advice import Advice
from mxcore.design.lifting import Lift
from mxcore.design.trials import FREQUENCIES, HEAT, LEAKAGE, TIME, Cost, Trial
from mxcore.phrases import counted, format_infidelity, format_share
from mxcore.scheduling.summary import Headline, format_ratio
from mxcore.units import format_ns, format_w
from mxcore.wiring.setup import Setup
from mxcore.wiring.stages import STAGES, stage_phrase
from mxcore.wiring.summary import cryostat_name

_LIMIT_NAMES = {TIME: "run time", LEAKAGE: "leakage", HEAT: "heat", FREQUENCIES: "a clash of frequencies"}
_FIGURE_PHRASES = {
    "isolation_db": "switches that isolate by {:g} dB",
    "rejection_db": "filters that reject {:g} dB",
    "guard_mhz": "a guard of {:g} MHz",
    "max_leakage": "no budget for leakage",
}


def advice_sentences(advice: Advice) -> tuple[str, str, str]:
    """What to build, what that costs, and what stops it going further."""
    choice, setup, qubits = advice.choice, advice.setup, advice.unshared.cables
    if setup and not advice.fits:
        return (
            f"Not even the unshared chip fits in {cryostat_name(setup)}.",
            f"{_capital(_fullness(choice))}, and no wiring {'' if advice.exact else 'that we found '}"
            "meets every limit.",
            _capital(f"{_remedy(advice)}."),
        )
    if not advice.shares:
        cost = f"{_capital(_fullness(choice))}." if setup else "That adds no time."
        return f"Do not share: keep {_wires(qubits, setup)}, one for each qubit.", cost, _obstacle(advice)
    parts = [f"switches of up to {choice.grouping.k:,} qubits"] * (choice.grouping.k > 1)
    parts += [f"up to {choice.tones:,} tones on a cable"] * (choice.cables < choice.lines)
    costs = [
        f"Runs take up to {_percent(choice.wiring_ratio)} longer"
        if choice.wiring_ratio > 1
        else "Runs take no longer"
    ]
    if setup:
        leaks = choice.leakage_per_pulse
        costs += [
            f"a pulse leaks an error of {format_infidelity(leaks)}" if leaks else "nothing leaks",
            _fullness(choice),
        ]
    build = f"Build {_wires(choice.cables, setup)} for {qubits:,} qubits, with {_listed(parts)}."
    return build, f"{_listed(costs)}.", _obstacle(advice)


def advice_finding(advice: Advice) -> str:
    """Short enough for the title of a slide."""
    if not advice.fits:
        return advice.sentences[0].removesuffix(".")
    serve = f"{advice.unshared.cables:,} qubits need {_wires(advice.choice.cables, advice.setup)}"
    return f"{serve}: {_LIMIT_NAMES[advice.limited_by]} rules out fewer" if advice.limited_by else serve


def _obstacle(advice: Advice) -> str:
    if advice.lift is None:
        if advice.choice.cables == 1:
            return "There can be no fewer."
        if advice.choice.cables > advice.floor:
            return "The search was stopped before it had tried fewer."
        return (
            "Fewer would take larger or further-reaching switches"
            + ", or more tones" * bool(advice.setup)
            + "."
        )
    limits = advice.lift.limits
    names = _listed([_LIMIT_NAMES[limit] for limit in limits])
    return f"{_capital(names)} {'rules' if len(limits) == 1 else 'rule'} out fewer: {_remedy(advice)}."


def _remedy(advice: Advice) -> str:
    lift = advice.lift
    assert lift
    verb = "might" if lift.needs_other_frequencies else "would"
    return f"with {_listed(_needs(lift, advice.setup))}, {_wires(lift.cables, advice.setup, '')} {verb} do"


def _needs(lift: Lift, setup: Setup | None) -> list[str]:
    needs = ["frequencies that keep the lines' bands apart"] * lift.needs_other_frequencies
    if lift.budget:
        needs.append(
            f"a budget of {_percent(lift.budget)} more time" if isfinite(lift.budget) else "no budget"
        )
    for name, value in lift.figures.items():
        if name == "port_power_w":
            needs.append(f"switches that draw {format_w(value, 2)} a port")
        elif setup and name == "cooling_w":
            stages = zip(STAGES, value, setup.figure(name), strict=True)
            more = [f"{format_w(new, 2)} at {stage_phrase(stage)}" for stage, new, old in stages if new > old]
            needs.append(f"a cooling power of {_listed(more)}")
        else:
            needs.append(_FIGURE_PHRASES[name].format(value))
    return needs


def advice_headlines(advice: Advice) -> list[Headline]:
    choice, setup, qubits = advice.choice, advice.setup, advice.unshared.cables
    saved = f"For {counted(qubits, 'qubit')}, which saves {qubits - choice.cables:,}"
    of = f"The worst of {len(choice.costs)} runs" if len(choice.costs) > 1 else "Shared ÷ unshared"
    ratio = Headline("Ratio", format_ratio(choice.wiring_ratio), f"{of}; the budget is {advice.budget:g}×")
    if setup is None:
        switch = Headline("Largest switch", f"{choice.grouping.k:,}", "The most qubits on one line")
        return [Headline("Drive lines", f"{choice.lines:,}", saved), switch, ratio]
    before = advice.unshared.warmest
    elsewhere = f" at {stage_phrase(before.fullest_stage)}" * (
        before.fullest_stage != choice.warmest.fullest_stage
    )
    return [
        Headline(
            "Drive cables",
            f"{choice.cables:,}",
            saved + f", with {choice.lines:,} lines" * (choice.lines > choice.cables),
        ),
        ratio,
        Headline(
            "Leakage per pulse",
            format_infidelity(choice.leakage_per_pulse),
            f"At {setup.marked('isolation_db')}; the budget is {format_infidelity(setup.max_leakage)}",
        ),
        Headline(
            "Fullest stage",
            _share(choice.warmest, setup.margin),
            f"{STAGES[choice.warmest.fullest_stage]}; {_share(before, setup.margin)}{elsewhere} unshared",
        ),
    ]


def cost_table(advice: Advice) -> tuple[list[str], list[list[str]]]:
    """The heads, and a row for each circuit and routing. Each row begins with the circuit's own name."""
    heads = ["Circuit", "Unshared", "Ratio", *["Leakage per pulse", "Fullest stage"] * bool(advice.setup)]
    rows = [
        [
            cost.circuit,
            format_ns(cost.unshared_ns, 4),
            format_ratio(cost.wiring_ratio),
            format_infidelity(cost.leakage_per_pulse),
            f"{STAGES.get(cost.fullest_stage)}, {_share(cost, advice.choice.limits.margin)}",
        ][: len(heads)]
        for cost in advice.choice.costs
    ]
    return heads, rows


def _fullness(trial: Trial) -> str:
    return f"{stage_phrase(trial.warmest.fullest_stage)} is {_share(trial.warmest, trial.limits.margin)} full"


def _share(cost: Cost, margin: float) -> str:
    """A share above the margin never reads as the margin itself."""
    share = cost.fullest_share
    return format_share(share if share <= margin else ceil(100 * share) / 100, 0)


def _wires(count: int, setup: Setup | None, kind: str = "drive ") -> str:
    return counted(count, kind + ("cable" if setup else "line"))


def _percent(ratio: float) -> str:
    return f"{float(f'{100 * (ratio - 1):.3g}'):,g} %"


def _listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
