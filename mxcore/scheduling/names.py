"""The schedulers by name. Importing this costs nothing, so help texts and pickers can."""

SCHEDULERS = {
    "fast": "One pass of list scheduling, longest remaining path first.",
    "best": "Improves on fast with a fixed, seeded amount of search.",
    "exact": "CP-SAT, started from best, until it proves the optimum or runs out of time.",
    "paper": "The published method of Richter et al.",
    "paper-no-hiding": "The published method, always paying the switch time.",
    "paper-index-order": "The published method, visiting gates by qubit index.",
    "paper-plain": "The published method with neither of its optimisations.",
}
PAPER_VARIANTS = tuple(name for name in SCHEDULERS if name.startswith("paper"))
DEFAULT_TIME_LIMIT_S = 10.0
