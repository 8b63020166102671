"""How large a chip a cryostat holds, against k and tones. An estimate, scaled from the loads per qubit."""

from mxcore.wiring.heat import stage_loads
from mxcore.wiring.lines import ControlLines
from mxcore.wiring.parts import Operating, counted_lines, unshared_parts, with_switches
from mxcore.wiring.setup import Setup
from mxcore.wiring.switches import switch_tree


def largest_chip(operating: Operating, setup: Setup, k: int, tones: int) -> int | None:
    """With every line and cable full, and per qubit the couplers and coupler lines of this design.

    Pulses come as often as on the unshared chip, which is the most that they can. Moves are left out.
    """
    of_couplers = counted_lines(operating, setup)._replace(drive=())
    parts = with_switches(unshared_parts(operating, setup), of_couplers, setup)
    loss_db = switch_tree(k, setup.ways).levels * setup.loss_db + (tones > 1) * setup.filter_loss_db
    parts = with_switches(parts, ControlLines((tuple(range(k)),)), setup, times=parts.qubits / k)._replace(
        drive_cables=parts.qubits / (k * tones), driving_with_loss=parts.driving * 10 ** (loss_db / 10)
    )
    return stage_loads(parts, setup).largest_chip
