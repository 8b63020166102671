"""The coupler groupings that the page offers, as a worker finds them. No Streamlit."""

from typing import NamedTuple

from mxcore.hardware.coupler_groups import CouplerGroups
from mxcore.hardware.couplers import free_stars, merged_stars
from mxcore.hardware.device import Device


class StarChoices(NamedTuple):
    merged: dict[int, CouplerGroups]
    """By the number of stars on a line."""
    fewest: bool


def star_choices(device: Device, sizes: tuple[int, ...]) -> StarChoices:
    return StarChoices({size: merged_stars(device, size) for size in sizes}, free_stars(device).fewest)
