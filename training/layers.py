"""A trained layer as the 8-bit weights that src/nn reads."""

from torch import Tensor, nn


def rows_of(weights: Tensor) -> Tensor:
    """One row for each output, with the channels innermost."""
    return weights.permute(0, 2, 3, 1).flatten(1) if weights.dim() == 4 else weights


def fold_normalisation(block: nn.Sequential) -> tuple[Tensor, Tensor]:
    """The rows and biases of a layer and the batch normalisation after it, as one layer."""
    norm = block[1]
    gain = norm.weight / (norm.running_var + norm.eps).sqrt()
    return rows_of(block[0].weight) * gain[:, None], norm.bias - norm.running_mean * gain


def packed(
    rows: Tensor, bias: Tensor, units: tuple[float, float] = (1.0, 1.0), levels: int = 127
) -> bytes:
    """A scale for each row, the biases, and the rows in whole steps of their scales.

    `units` are what one step of the layer's input and of its output stands for.
    """
    steps = rows.abs().amax(dim=1).clamp(min=1e-9) / levels
    return (
        (steps * units[0] / units[1]).numpy().astype("<f4").tobytes()
        + (bias / units[1]).numpy().astype("<f4").tobytes()
        + (rows / steps[:, None]).round().numpy().astype("i1").tobytes()
    )
