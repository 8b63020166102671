"""Advice in words, the same on the page, in the report and in the terminal."""

from __future__ import annotations

from mxcore.design.advice import Advice
from mxcore.design.cost import HEAT, TIME
from mxcore.design.trials import Trial
from mxcore.phrases import counted, listed
from mxcore.scheduling.summary import Headline, format_ratio
from mxcore.units import format_ns
from mxcore.wiring.summary import cryostat_name, of_worst_circuit


def advice_sentences(advice: Advice) -> tuple[str, str, str]:
    choice, setup, qubits = advice.choice, advice.setup, advice.unshared.cables
    clauses = cost_clauses(choice)
    if setup and not advice.fits:
        broken = listed([clauses[name] for name in choice.breaks])
        return (
            f"Not even the unshared chip fits in {cryostat_name(setup)}.",
            f"{capital(broken)}, and no wiring {'' if advice.exact else 'that we found '}meets every limit.",
            f"{capital(_remedy(advice))}.",
        )
    if not advice.shares:
        cost = f"{capital(clauses[HEAT])}." if setup else "That adds no time."
        return f"Do not share: keep {_wires(advice, qubits)}, one for each qubit.", cost, _obstacle(advice)
    parts = []
    if choice.grouping.k > 1:
        parts.append(f"switches of up to {choice.grouping.k:,} qubits")
    if choice.cables < choice.lines:
        parts.append(f"up to {choice.tones:,} tones on a cable")
    build = f"Build {_wires(advice, choice.cables)} for {qubits:,} qubits, with {listed(parts)}."
    return build, f"{capital(listed(list(clauses.values())))}.", _obstacle(advice)


def cost_clauses(trial: Trial) -> dict[str, str]:
    return {name: limit.clause(trial.worst(limit)) for name, limit in trial.limits.items()}


def advice_warnings(advice: Advice) -> tuple[str, ...]:
    unseen = advice.choice.held_out_ratio
    if not (advice.setup or advice.shares):
        return ("No sharing that we could find meets the budget: every qubit keeps a line of its own.",)
    if unseen is None or advice.choice.limits[TIME].allows(unseen):
        return ()
    return (
        f"On routings that the search did not see, the ratio reaches {format_ratio(unseen)}, "
        "over the budget. Search over more routings, or take a design with more lines.",
    )


def advice_finding(advice: Advice) -> str:
    """Short enough for the title of a slide."""
    if not advice.fits:
        return advice.sentences[0].removesuffix(".")
    serve = f"{advice.unshared.cables:,} qubits need {_wires(advice, advice.choice.cables)}"
    return f"{serve}: {_noun(advice, advice.limited_by)} rules out fewer" if advice.limited_by else serve


def _obstacle(advice: Advice) -> str:
    if lift := advice.lift:
        names = listed([_noun(advice, limit) for limit in lift.limits])
        return (
            f"{capital(names)} {'rules' if len(lift.limits) == 1 else 'rule'} out fewer: {_remedy(advice)}."
        )
    if advice.choice.cables == 1:
        return "There can be no fewer."
    if advice.choice.cables > advice.floor:
        return "The search was stopped before it had tried fewer."
    return f"Fewer would take larger or further-reaching switches{', or more tones' if advice.setup else ''}."


def _remedy(advice: Advice) -> str:
    lift = advice.lift
    assert lift
    verb = "might" if lift.needs_other_frequencies else "would"
    return f"with {listed(lift.needs)}, {_wires(advice, lift.cables, '')} {verb} do"


def advice_headlines(advice: Advice) -> list[Headline]:
    choice, qubits = advice.choice, advice.unshared.cables
    saved = f"For {counted(qubits, 'qubit')}, which saves {qubits - choice.cables:,}"
    if choice.lines > choice.cables:
        saved += f", with {choice.lines:,} lines"
    wires, k = "cables" if advice.setup else "lines", choice.grouping.k
    headlines = [Headline(f"Drive {wires}", f"{choice.cables:,}", saved, wires, choice.cables)]
    if not advice.setup:
        headlines.append(Headline("Largest switch", f"{k:,}", "The most qubits on one line", "k", k))
    headlines += [limit.headline(choice, advice.unshared) for limit in choice.limits.values()]
    if not advice.setup and (unseen := choice.held_out_ratio):
        what = "The worst of those left out of the search"
        headlines.append(Headline("On unseen routings", format_ratio(unseen), what, "held_out_ratio", unseen))
    return of_worst_circuit(headlines, len(choice.costs))


def cost_table(advice: Advice) -> tuple[list[str], list[list[str]]]:
    """The heads, and a row for each circuit and routing. Each row begins with the circuit's own name."""
    limits = advice.choice.limits.values()
    rows = [
        [cost.circuit, format_ns(cost.unshared_ns, 4), *(limit.cell(cost) for limit in limits)]
        for cost in advice.choice.costs
    ]
    return ["Circuit", "Unshared", *(limit.label for limit in limits)], rows


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _noun(advice: Advice, limit: str) -> str:
    return advice.choice.limits.constraints[limit].noun


def _wires(advice: Advice, count: int, kind: str = "drive ") -> str:
    return counted(count, kind + ("cable" if advice.setup else "line"))
