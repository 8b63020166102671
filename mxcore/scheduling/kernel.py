"""How every scheduling kernel is compiled, and the array types that they share."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core.caching import FunctionCache
from numpy.typing import NDArray

Times = NDArray[np.int64]
Indices = NDArray[np.int32]
Nodes = NDArray[np.uint32]
"""Unsigned, which spares Numba the test for a negative index."""

NEVER = 1 << 61
"""Later than any schedule ends; two of them still add up within 64 bits."""
NO_LINE = -1
unsigned = np.uint64

_Function = TypeVar("_Function", bound=Callable[..., Any])


class _ForgivingCache(FunctionCache):
    """Numba unpickles an index before it sees that it is stale, which fails once a type has been renamed."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except (AttributeError, ImportError):
            self.flush()
            return None


def kernel(function: _Function) -> _Function:
    """Compiled on first use, cached on disk where a folder is writable, and run without the GIL."""
    compiled: Any = njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError):  # Numba found no such folder
        compiled._cache = _ForgivingCache(function)
    return cast(_Function, compiled)


def inlined(function: _Function) -> _Function:
    """A small helper of kernels. Numba's cache does not see a change to it in another file's kernels."""
    return cast(_Function, njit(forceinline=True, error_model="numpy")(function))
