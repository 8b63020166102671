"""Any number of bars as one PNG, in time proportional to the bars plus the pixels."""

import base64
import io
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from mxcore.plots.style import rgb


def bars_image(
    x0: NDArray[np.floating],
    x1: NDArray[np.floating],
    y: NDArray[np.floating],
    style: NDArray[np.integer],
    colours: Sequence[str],
    weights: Sequence[float],
    size: tuple[int, int],
    pixels_per_row: int = 1,
) -> str:
    """A data URL. Positions run from 0 to 1; a pixel mixes its bars' colours by how much of it they cover."""
    width, rows = size
    # Each bar adds its weight at its left edge and takes it away at its right; a running sum fills it in.
    edges = np.clip(np.concatenate([x0, x1]), 0, 1) * width
    cell = np.tile((y * rows).astype(np.int64), 2) * (width + 2) + edges.astype(np.int64)
    weight = np.asarray(weights)[style]
    signed = np.concatenate([weight, -weight])
    spill = edges % 1
    cells, amounts = np.concatenate([cell, cell + 1]), np.concatenate([signed * (1 - spill), signed * spill])

    def covered(values: NDArray[np.floating]) -> NDArray[np.floating]:
        return np.bincount(cells, values, rows * (width + 2)).reshape(rows, -1).cumsum(axis=1)[:, :width]

    cover = covered(amounts)
    present = cover > 1e-6
    pixels = np.zeros((rows, width, 4), dtype=np.uint8)
    for channel, levels in enumerate(np.array([rgb(colour) for colour in colours]).reshape(-1, 3).T):
        mixed = covered(amounts * np.tile(levels[style], 4)) / np.where(present, cover, np.inf)
        pixels[..., channel] = np.clip(mixed + 0.5, 0, 255)
    # The root keeps a lone short gate visible in a long circuit.
    pixels[..., 3] = 255 * np.sqrt(np.clip(cover / max(weights, default=1), 0, 1))
    file = io.BytesIO()
    Image.fromarray(pixels.repeat(pixels_per_row, axis=0)).save(file, "PNG", compress_level=1)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
