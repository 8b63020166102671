"""Sample a Stim circuit and decode it. This runs in workers, so it imports neither Numba nor Qiskit."""

from functools import lru_cache
from typing import Any

import numpy as np

from mxcore.optional import import_for


def count_failures(circuit_text: str, shots: int, seed: int, correlated: bool = False) -> int:
    """In how many shots minimum-weight matching gets the logical outcome wrong."""
    circuit, matching = _with_decoder(circuit_text, correlated)
    sampler = circuit.compile_detector_sampler(seed=seed)
    detections, flips = sampler.sample(shots, separate_observables=True, bit_packed=True)
    guesses = matching.decode_batch(
        detections, bit_packed_shots=True, bit_packed_predictions=True, enable_correlations=correlated
    )
    return int(np.count_nonzero(guesses != flips))


@lru_cache(maxsize=4)
def _with_decoder(circuit_text: str, correlated: bool) -> tuple[Any, Any]:
    # PyMatching takes a second to import, which a process that only hands out batches is spared.
    stim, pymatching = (import_for("Sampling the logical error", name) for name in ("stim", "pymatching"))
    circuit = stim.Circuit(circuit_text)
    errors = circuit.detector_error_model(decompose_errors=True, approximate_disjoint_errors=True)
    return circuit, pymatching.Matching.from_detector_error_model(errors, enable_correlations=correlated)
