"""What a user's type checker sees. mypy reads this file in `make lint`; nothing runs it."""

from typing import assert_type

import mxcore
from mxcore.hardware.device import Device
from mxcore.scheduling.result import Result

chip = assert_type(mxcore.load_device("grid:2x2"), Device)
result = mxcore.serialize(mxcore.compile_circuit("mqt:ghz", chip), mxcore.make_grouping(chip, 2))
assert_type(result, Result)
assert_type(result.ratio, float)
assert_type(mxcore.Timing().tsw_ns, float | None)

# An ignore that is not needed is an error, so each of these lines must be refused.
mxcore.Timing(cross_resonance="false")  # type: ignore[arg-type]
mxcore.serialise(chip)  # type: ignore[attr-defined]
