"""The network of marks, and its export with 8-bit weights."""

import struct
import zlib

import torch
from torch import Tensor, nn

from latin.network import Pair, header, plain
from layers import fold_normalisation, packed

# A view and the outputs, as src/paper/form/choices has them.
ROWS, COLUMNS, CHANNELS = 40, 64, 4
MARKS, DOUBTS = 6, 3
INPUT_SCALE = 1 / 128
MAGIC = b"KIMARKS\0"
VERSION = 1

# Outputs, then kernel, stride and padding as (rows, columns), then whether the input is added back.
LAYERS: list[tuple[int, Pair, Pair, Pair, bool]] = [
    (32, (4, 4), (2, 2), (1, 1), False),
    (48, (3, 3), (2, 2), (1, 1), False),
    (48, (3, 3), (1, 1), (1, 1), True),
    (64, (3, 3), (2, 2), (1, 1), False),
    (64, (3, 3), (1, 1), (1, 1), True),
    (64, (3, 4), (2, 2), (0, 0), False),
    (96, (2, 3), (1, 1), (0, 0), False),
]


class Network(nn.Module):
    """Gives a view a logit for each mark, and then the log odds of each doubt."""

    def __init__(self) -> None:
        super().__init__()
        self.blocks = nn.ModuleList()
        channels = CHANNELS
        for outputs, kernel, stride, padding, _ in LAYERS:
            convolution = nn.Conv2d(channels, outputs, kernel, stride, padding, bias=False)
            self.blocks.append(nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(True)))
            channels = outputs
        self.output = nn.Conv2d(channels, MARKS + DOUBTS, 1)

    def forward(self, views: Tensor) -> Tensor:
        """From bytes [view, row, column, channel]."""
        values = views.float().mul_(INPUT_SCALE).permute(0, 3, 1, 2)
        for block, (*_, residual) in zip(self.blocks, LAYERS, strict=True):
            values = values + block(values) if residual else block(values)
        return self.output(values).flatten(1)


@torch.no_grad()
def export(network: Network) -> bytes:
    """The file that src/paper/form/choices/model.rs reads."""
    body = struct.pack("<I", len(LAYERS) + 1)
    for index, (block, layer) in enumerate(zip(network.blocks, LAYERS, strict=True)):
        units = (1.0 if index else INPUT_SCALE, 1.0)
        body += header(block[0], residual=layer[-1]) + packed(*fold_normalisation(block), units)
    body += plain(network.output)
    return MAGIC + struct.pack("<II", VERSION, zlib.crc32(body)) + body
