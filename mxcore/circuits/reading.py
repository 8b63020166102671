"""The one reader of circuit files, whether they were uploaded, pasted or opened."""

from collections.abc import Mapping

from mxcore.circuits.formats import QPY_MARK, is_stim, refuse_other_format
from mxcore.circuits.interpreting import refusing_failures
from mxcore.circuits.loaded import Loaded
from mxcore.circuits.qasm.interpreter import read_qasm
from mxcore.circuits.qpy_file import read_qpy
from mxcore.errors import InputError
from mxcore.text import check_size, decode


def read_circuit(name: str, data: bytes, includes: Mapping[str, bytes]) -> Loaded:
    """The circuit, told by its content and not by its name, with notes on what was interpreted."""
    check_size(name, data)
    with refusing_failures(f"{name} cannot be read"):
        if data.startswith(QPY_MARK):
            return read_qpy(name, data)
        try:
            if is_stim(decode(name, data)):
                from mxcore.circuits.stim.reader import read_stim

                return read_stim(name, decode(name, data))
            return read_qasm(name, data, includes)
        except InputError:
            refuse_other_format(name, decode(name, data))
            raise
