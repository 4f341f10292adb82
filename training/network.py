"""The character network, and its export with 8-bit weights."""

import struct

import torch
from torch import Tensor, nn

from layers import fold_normalisation, packed

GRID = 32
# The ink of four orientations, and the direction of the pen along each.
CHANNELS = 8
INPUT_SCALE = 1 / 128
# Outputs, kernel side and stride; each is padded by one cell.
CONVOLUTIONS = [(24, 4, 2), (48, 3, 2), (64, 3, 1), (96, 3, 2), (128, 3, 1)]
HIDDEN = 256
EMBEDDING = 128
# The largest activation seen in calibration becomes this integer; the runtime allows 4,095.
ACTIVATION_PEAK = 2048
# The two big layers use fewer levels, which the download's compression turns into fewer bytes.
BIG_LAYER = 200_000


class Network(nn.Module):
    """Gives a logit for each shape and, last, one for the ink being a whole character."""

    def __init__(self, shapes: int) -> None:
        super().__init__()
        layers: list[nn.Module] = []
        channels, side = CHANNELS, GRID
        for outputs, kernel, stride in CONVOLUTIONS:
            convolution = nn.Conv2d(channels, outputs, kernel, stride, 1, bias=False)
            layers.append(nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(True)))
            channels, side = outputs, side // stride
        self.convolutions = nn.Sequential(*layers)
        hidden = nn.Linear(channels * side * side, HIDDEN, bias=False)
        self.hidden = nn.Sequential(hidden, nn.BatchNorm1d(HIDDEN), nn.ReLU(True))
        embedding = nn.Linear(HIDDEN, EMBEDDING, bias=False)
        self.embedding = nn.Sequential(embedding, nn.BatchNorm1d(EMBEDDING))
        self.output = nn.Linear(EMBEDDING, shapes + 1)

    def activations(self, features: Tensor) -> list[Tensor]:
        """Each layer's output, from features as the Rust extractor lays them out."""
        values = features.float().mul_(INPUT_SCALE).view(-1, GRID, GRID, CHANNELS)
        values = values.permute(0, 3, 1, 2)
        outputs = []
        for layer in self.convolutions:
            values = layer(values)
            outputs.append(values)
        values = values.permute(0, 2, 3, 1).flatten(1)
        for layer in (self.hidden, self.embedding, self.output):
            values = layer(values)
            outputs.append(values)
        return outputs

    def forward(self, features: Tensor) -> Tensor:
        return self.activations(features)[-1]


@torch.no_grad()
def export(network: Network, calibration: Tensor) -> bytes:
    """The layers in the layout that src/classify/network.rs reads."""
    network.eval()
    peaks = [float(values.abs().max()) for values in network.activations(calibration)]
    scales = [INPUT_SCALE, *(peak / ACTIVATION_PEAK for peak in peaks[:-1]), 1.0]
    layers = [
        (*fold_normalisation(block), kernel, stride, 1, True)
        for block, (_, kernel, stride) in zip(network.convolutions, CONVOLUTIONS, strict=True)
    ]
    side = GRID
    for _, _, stride in CONVOLUTIONS:
        side //= stride
    layers += [
        (*fold_normalisation(network.hidden), side, 1, 0, True),
        (*fold_normalisation(network.embedding), 1, 1, 0, False),
        (network.output.weight, network.output.bias, 1, 1, 0, False),
    ]
    data = struct.pack("<I", len(layers))
    for index, (weights, bias, kernel, stride, padding, rectified) in enumerate(layers):
        levels = 31 if weights.numel() > BIG_LAYER else 127
        data += struct.pack("<5I", len(weights), kernel, stride, padding, rectified)
        data += packed(weights, bias, (scales[index], scales[index + 1]), levels)
    return data
