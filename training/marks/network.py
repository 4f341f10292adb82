"""The network of marks, and its export with 8-bit weights."""

import struct
import zlib

import torch
from torch import Tensor

from images import ImageNetwork, Layer

# A view and the outputs, as src/paper/form/choices has them.
ROWS, COLUMNS, CHANNELS = 40, 64, 4
MARKS, DOUBTS = 6, 3
MAGIC = b"KIMARKS\0"
VERSION = 1

LAYERS = [
    Layer(32, (4, 4), (2, 2), (1, 1)),
    Layer(48, (3, 3), (2, 2), (1, 1)),
    Layer(48, (3, 3), (1, 1), (1, 1), adds_input=True),
    Layer(64, (3, 3), (2, 2), (1, 1)),
    Layer(64, (3, 3), (1, 1), (1, 1), adds_input=True),
    Layer(64, (3, 4), (2, 2), (0, 0)),
    Layer(96, (2, 3), (1, 1), (0, 0)),
]


class Network(ImageNetwork):
    """Gives a view a logit for each mark, and then the log odds of each doubt."""

    def __init__(self) -> None:
        super().__init__(CHANNELS, LAYERS, MARKS + DOUBTS)

    def forward(self, views: Tensor) -> Tensor:
        """From bytes [view, row, column, channel]."""
        return super().forward(views).flatten(1)


@torch.no_grad()
def export(network: Network) -> bytes:
    """The file that src/paper/form/choices/model.rs reads."""
    body = network.exported()
    return MAGIC + struct.pack("<II", VERSION, zlib.crc32(body)) + body
