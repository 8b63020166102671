"""Users' chips, read in a capped worker: laying out a large one can take long."""

import hashlib
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from threading import Event
from weakref import WeakValueDictionary

from mxcore.errors import InputError
from mxcore.hardware.device import Device
from mxcore.hardware.device_file import read_device_files
from mxcore.settings import check_limit
from mxcore.workers import shared_pool

# A chip stays for as long as a visit holds it, and a few stay longer.
_read: WeakValueDictionary[bytes, Device] = WeakValueDictionary()
_recent: deque[Device] = deque(maxlen=16)


def read_capped(files: Sequence[tuple[str, bytes]], stop: Event | None = None) -> Device:
    device = shared_pool(background=False).run(read_device_files, files, capped=True, stop=stop)
    # Every stroke sends, and draws, each coupler.
    check_limit("couplers", len(device.couplers), f"The chip has {len(device.couplers):,} couplers")
    return device


def read_uploads(files: Sequence[tuple[str, bytes]], stop: Event | None = None) -> tuple[str, Device]:
    """A title, and the chip that the files in the upload box make together, or else the last one's."""
    if len(files) > 1:
        with suppress(InputError):
            return " + ".join(name[:120] for name, _ in files), read_capped(files, stop)
    return files[-1][0], read_capped(files[-1:], stop)


def stored_chip(data: bytes, stop: Event | None = None) -> Device:
    """The chip in a scenario's device file."""
    key = hashlib.sha256(data).digest()
    if (device := _read.get(key)) is None:
        device = _read[key] = read_capped([("chip.json", data)], stop)
        _recent.append(device)
    return device
