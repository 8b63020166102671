"""All that a memory depends on besides its distance and its lines."""

from dataclasses import dataclass, field

from mxcore.errors import InputError, check_choice, quoted
from mxcore.hardware.grouping import Grouping
from mxcore.hardware.timing import Timing
from mxcore.qec.cycle import Cycle, steady_cycle
from mxcore.qec.layout import CodeLayout
from mxcore.qec.names import DECODERS
from mxcore.qec.noise import MemoryNoise
from mxcore.wiring.setup import Setup


@dataclass(frozen=True)
class MemorySetup:
    timing: Timing = field(default_factory=Timing)
    """A time that is left out is Willow's."""
    noise: MemoryNoise = field(default_factory=MemoryNoise)
    echo: bool = False
    """Each data qubit gets two X pulses while its checks are read out and reset."""
    lockstep: bool = False
    """All checks are read out at the same moment."""
    hardware: Setup | None = None
    """Its switches and filters leak. With none, they are perfect."""
    decoder: str = "plain"

    def __post_init__(self) -> None:
        check_choice("decoder", self.decoder, DECODERS)
        for what, value, kind in (("timing", self.timing, Timing), ("noise", self.noise, MemoryNoise)):
            if not isinstance(value, kind):
                raise InputError(f"The {what} must be a {kind.__name__}, not {quoted(value)}.")
        if not isinstance(self.hardware, Setup | None):
            raise InputError(f"The setup must be a Setup, not {quoted(self.hardware)}.")

    def cycle(self, layout: CodeLayout, grouping: Grouping) -> Cycle:
        return steady_cycle(layout, grouping, self.timing, self.echo, self.lockstep)
