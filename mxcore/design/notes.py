"""What a design rests on, and what it leaves out."""

from mxcore.design.workload import Routings

_NO_HARDWARE = (
    "This design counts run time alone. It leaves out leakage, heat, tones and frequencies, any of which can "
    "rule it out; give a hardware setup to count them."
)
_FIXED_ROUTINGS = (
    "The routings know nothing of the wiring, and their idle time can hide much of the cost of sharing. "
    "The mxcore compiler routes for each wiring."
)


def reading_notes(routings: Routings) -> tuple[str, ...]:
    """Whatever was interpreted in reading the chip and the circuits."""
    return tuple(
        dict.fromkeys(note for each in routings.circuits for note in (*each.device.notes, *each.notes))
    )


def left_out_notes(routings: Routings, hardware: bool) -> tuple[str, ...]:
    return (*[_NO_HARDWARE] * (not hardware), *[_FIXED_ROUTINGS] * (not routings.follow_wiring))
