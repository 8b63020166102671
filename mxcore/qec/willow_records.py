"""What Google measured on Willow, to stand beside our unshared code."""

RECORDS_SOURCE = "Google Quantum AI's Willow records (Zenodo 13273331, CC BY 4.0)"
RECORDS_CREDIT = f"{RECORDS_SOURCE}, as decoded in github.com/Jaspersands/quantum-simulator-qec"
WILLOW_RECORDS = {
    "plain": {3: 0.01032, 5: 0.00684, 7: 0.00435},
    "correlated": {3: 0.00888, 5: 0.00449, 7: 0.00234},
}
"""The logical error per round, by decoder and distance."""
MEASURED_FACTOR = 1.45
"""On every operation's error. It is fitted to the record at distance 3 with plain matching, and no other."""
