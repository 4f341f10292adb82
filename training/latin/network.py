"""The word network and the gap network, and their export with 8-bit weights."""

import string
import struct
import zlib

import torch
from torch import Tensor, nn

from layers import fold_normalisation, packed, rows_of

# Class 0 is CTC's blank; character i is class i + 1.
ALPHABET = " " + string.ascii_letters + string.digits + ".,-/()+%:'"
ROWS = 32
CHANNELS = 4
INPUT_SCALE = 1 / 128
CUES = 24
GAP_HIDDEN = 32
MAGIC = b"KILATIN\0"
VERSION = 1

Pair = tuple[int, int]
# Outputs, then kernel, stride and padding as (rows, columns), then whether the input is added back.
LAYERS: list[tuple[int, Pair, Pair, Pair, bool]] = [
    (32, (4, 4), (2, 2), (1, 1), False),
    (64, (3, 3), (2, 2), (1, 1), False),
    (64, (3, 3), (1, 1), (1, 1), True),
    (96, (3, 3), (2, 1), (1, 1), False),
    (96, (3, 3), (1, 1), (1, 1), True),
    (224, (4, 1), (1, 1), (0, 0), False),
    (224, (1, 3), (1, 1), (0, 1), True),
    (224, (1, 3), (1, 1), (0, 1), True),
    (224, (1, 3), (1, 1), (0, 1), True),
    (224, (1, 3), (1, 1), (0, 1), True),
]


class Network(nn.Module):
    """Gives each frame of a normalised word a logit for each class."""

    def __init__(self) -> None:
        super().__init__()
        self.blocks = nn.ModuleList()
        channels = CHANNELS
        for outputs, kernel, stride, padding, _ in LAYERS:
            convolution = nn.Conv2d(channels, outputs, kernel, stride, padding, bias=False)
            # A batch holds words of one width, so the statistics must span many batches.
            norm = nn.BatchNorm2d(outputs, momentum=0.01)
            self.blocks.append(nn.Sequential(convolution, norm, nn.ReLU(True)))
            channels = outputs
        self.output = nn.Conv2d(channels, len(ALPHABET) + 1, 1)

    def forward(self, images: Tensor) -> Tensor:
        """From bytes [word, row, column, channel] to logits [frame, word, class]."""
        values = images.float().mul_(INPUT_SCALE).permute(0, 3, 1, 2)
        for block, (*_, residual) in zip(self.blocks, LAYERS, strict=True):
            values = values + block(values) if residual else block(values)
        return self.output(values)[:, :, 0].permute(2, 0, 1)


def gap_network() -> nn.Sequential:
    """From cues [gap, cue, 1, 1] to the log odds that a word ends at each gap."""
    return nn.Sequential(nn.Conv2d(CUES, GAP_HIDDEN, 1), nn.ReLU(), nn.Conv2d(GAP_HIDDEN, 1, 1))


@torch.no_grad()
def export(network: Network, gaps: nn.Sequential) -> bytes:
    """The file that src/paper/words/latin/model.rs reads."""
    body = struct.pack("<I", len(ALPHABET)) + ALPHABET.encode() + struct.pack("<I", len(LAYERS) + 1)
    for index, (block, layer) in enumerate(zip(network.blocks, LAYERS, strict=True)):
        units = (1.0 if index else INPUT_SCALE, 1.0)
        body += header(block[0], residual=layer[-1]) + packed(*fold_normalisation(block), units)
    body += plain(network.output) + struct.pack("<I", 2) + plain(gaps[0]) + plain(gaps[2])
    return MAGIC + struct.pack("<II", VERSION, zlib.crc32(body)) + body


def header(layer: nn.Conv2d, residual: bool) -> bytes:
    sizes = (*layer.kernel_size, *layer.stride, *layer.padding)
    return struct.pack("<8I", layer.out_channels, *sizes, residual)


def plain(layer: nn.Conv2d) -> bytes:
    return header(layer, residual=False) + packed(rows_of(layer.weight), layer.bias)
