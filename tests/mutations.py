"""A Hypothesis strategy for damaged copies of good files."""

import re

from hypothesis import strategies as st

_ODD_PIECES = [
    *(bytes([byte]) for byte in b"\x00\xff\n\t ,;:\"'[]{}()-=.#$@"),
    *b"0 -1 1.5 1e999 99999999999999999999 nan null true [] {} \xc3\xa9 \xc2\xb2".split(),
]


@st.composite
def mutated(draw, samples):
    """One of `samples` with a few words or marks dropped, replaced, added or swapped, or with its end cut."""
    sample = draw(st.sampled_from(samples))
    pieces = re.findall(rb"[\w.]+|.", sample if isinstance(sample, bytes) else sample.encode(), re.DOTALL)
    random = draw(st.randoms(use_true_random=True))
    for _ in range(random.randint(1, 3)):
        here, there = random.randrange(len(pieces)), random.randrange(len(pieces))
        new = random.choice([pieces[there], random.choice(_ODD_PIECES)])
        change = random.choice(["drop", "replace", "replace", "add", "swap", "cut"])
        if change == "swap":
            pieces[here], pieces[there] = pieces[there], pieces[here]
        elif change == "cut":
            del pieces[max(here, there) + 1 :]
        else:
            pieces[here] = {"drop": b"", "replace": new, "add": new + pieces[here]}[change]
    return b"".join(pieces)
