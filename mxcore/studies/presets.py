"""The studies of Richter et al., each in a quick size and in the paper's."""

from pathlib import Path
from typing import NamedTuple

from mxcore.errors import check_choice
from mxcore.paths import ASSETS
from mxcore.studies.study import Study, make_study, parse_study

SIZES = ("quick", "full")


class Preset(NamedTuple):
    title: str
    question: str
    full_size_of: str | None = None
    """The preset whose full-size cases this one looks at in another way."""


PRESETS = {
    "scaling": Preset("Scaling in k", "Does the added time grow like log k, or linearly?", "algorithms"),
    "gate-count": Preset("Random circuits", "How does the added time grow with the number of gates?"),
    "algorithms": Preset("Algorithms", "What does sharing cost the MQT Bench algorithms?"),
    "histograms": Preset("Histograms", "How are the ratios spread over algorithms and seeds?", "algorithms"),
    "times": Preset("Gate and switch times", "What do faster two-qubit gates or slower switches change?"),
    "variants": Preset("The paper's variants", "What does each of the paper's two optimisations gain?"),
    "strategies": Preset("Grouping strategies", "Should the qubits of a line be neighbours, or far apart?"),
    "chip-size": Preset("Chip size", "Does sharing cost more on a larger chip?"),
}


def preset_path(name: str, size: str = "quick") -> Path:
    preset = PRESETS[check_choice("preset", name, PRESETS)]
    stem = preset.full_size_of or name if check_choice("size", size, SIZES) == "full" else name
    return ASSETS / "studies" / f"{stem}-{size}.toml"


def preset_study(name: str, size: str = "quick") -> Study:
    return make_study(parse_study(preset_path(name, size).read_bytes()))
