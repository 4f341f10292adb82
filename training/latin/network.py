"""The word network and the gap network, and their export with 8-bit weights."""

import string
import struct
import zlib

import torch
from torch import Tensor, nn

from images import ImageNetwork, Layer, plain

# Class 0 is CTC's blank; character i is class i + 1.
ALPHABET = " " + string.ascii_letters + string.digits + ".,-/()+%:'"
ROWS = 32
CHANNELS = 4
CUES = 24
GAP_HIDDEN = 32
MAGIC = b"KILATIN\0"
VERSION = 1

LAYERS = [
    Layer(32, (4, 4), (2, 2), (1, 1)),
    Layer(64, (3, 3), (2, 2), (1, 1)),
    Layer(64, (3, 3), (1, 1), (1, 1), adds_input=True),
    Layer(96, (3, 3), (2, 1), (1, 1)),
    Layer(96, (3, 3), (1, 1), (1, 1), adds_input=True),
    Layer(224, (4, 1), (1, 1), (0, 0)),
    Layer(224, (1, 3), (1, 1), (0, 1), adds_input=True),
    Layer(224, (1, 3), (1, 1), (0, 1), adds_input=True),
    Layer(224, (1, 3), (1, 1), (0, 1), adds_input=True),
    Layer(224, (1, 3), (1, 1), (0, 1), adds_input=True),
]


class Network(ImageNetwork):
    """Gives each frame of a normalised word a logit for each class."""

    def __init__(self) -> None:
        # A batch holds words of one width, so the statistics must span many batches.
        super().__init__(CHANNELS, LAYERS, len(ALPHABET) + 1, momentum=0.01)

    def forward(self, images: Tensor) -> Tensor:
        """From bytes [word, row, column, channel] to logits [frame, word, class]."""
        return super().forward(images)[:, :, 0].permute(2, 0, 1)


def gap_network() -> nn.Sequential:
    """From cues [gap, cue, 1, 1] to the log odds that a word ends at each gap."""
    return nn.Sequential(nn.Conv2d(CUES, GAP_HIDDEN, 1), nn.ReLU(), nn.Conv2d(GAP_HIDDEN, 1, 1))


@torch.no_grad()
def export(network: Network, gaps: nn.Sequential) -> bytes:
    """The file that src/paper/words/latin/model.rs reads."""
    body = struct.pack("<I", len(ALPHABET)) + ALPHABET.encode() + network.exported()
    body += struct.pack("<I", 2) + plain(gaps[0]) + plain(gaps[2])
    return MAGIC + struct.pack("<II", VERSION, zlib.crc32(body)) + body
