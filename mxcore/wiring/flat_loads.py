"""A user's own flat heat loads, which stand beside the loads by stage."""

from dataclasses import dataclass

from mxcore.options import Declared, Number, declare


@dataclass(frozen=True, kw_only=True)
class _Load(Number):
    unit: str = "µW"

    @property
    def subject(self) -> str:
        return "A heat load"


@dataclass(frozen=True)
class Heat(Declared):
    """The user's own figures for the load on the cold stage, in µW each. A `Setup` goes by stage.

    Args:
        drive_line_uw, coupler_line_uw, select_line_uw: The steady load of one line of each kind.
        switch_uw: The steady load of one switch.

    Raises:
        InputError: A load is negative, or is not a finite number.

    Example:
        >>> import mxcore
        >>> mxcore.Heat(drive_line_uw=2).drive_line_uw
        2.0
    """

    drive_line_uw: float = declare(0.0, _Load("Heat, drive line"))
    coupler_line_uw: float = declare(0.0, _Load("Heat, coupler line"))
    select_line_uw: float = declare(0.0, _Load("Heat, select line"))
    switch_uw: float = declare(0.0, _Load("Heat, switch"))
