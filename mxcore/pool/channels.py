"""Which channel serves each pulse. Channels are alike, so schedulers only count them."""

import numpy as np

from mxcore.scheduling.kernel import Indices, Times, kernel


def assign_channels(start: Times, length: Times, qubit: Indices, channels: int) -> Indices:
    """A pulse keeps its channel from other qubits for `length`. A qubit stays on its channel while it can."""
    last_channel = np.full(qubit.max(initial=0) + 1, -1, np.int32)
    return _assign(np.lexsort((length, start)), start, length, qubit, last_channel, channels)


# Pulses on q0, q1, q0 and q2, in that order, on two channels:
#
#   channel 0   [q0]    [q0]        q0 finds its channel still pointing at it
#   channel 1     [q1]      [q2]    q2 takes the next free channel in turn
@kernel
def _assign(
    order: Times, start: Times, length: Times, qubit: Indices, last_channel: Indices, channels: int
) -> Indices:
    channel = np.empty(len(order), np.int32)
    free_at = np.zeros(channels, np.int64)
    serving = np.full(channels, -1, np.int32)
    spare = 0
    for pulse in order:
        own = last_channel[qubit[pulse]]
        if own < 0 or serving[own] != qubit[pulse]:
            for _ in range(channels):
                own, spare = spare, (spare + 1) % channels
                if free_at[own] <= start[pulse]:
                    break
        channel[pulse] = last_channel[qubit[pulse]] = own
        serving[own], free_at[own] = qubit[pulse], start[pulse] + length[pulse]
    return channel
