"""The line network, and its export with 8-bit weights."""

import struct

import torch
from torch import Tensor, nn

from glyphs import charset
from layers import fold_normalisation, packed, rows_of

# Class 0 is CTC's blank, and class 1 any character that is not in the alphabet, such as a kanji.
ALPHABET = (charset.kana() + charset.letters() + charset.PUNCTUATION + charset.SIGNS).replace(
    "々", ""
)
CLASSES = 2 + len(ALPHABET)
FEATURES = 68
INPUT_SCALE = 1 / 64
CHANNELS = 112
# After the first layer, each adds to its input what it sees there and this many frames each way.
DILATIONS = [1, 2, 4, 8, 1, 2, 4]
# The largest activation seen in calibration becomes this integer; the runtime allows 4,095.
ACTIVATION_PEAK = 2048


def block(inputs: int, dilation: int) -> nn.Sequential:
    convolution = nn.Conv2d(
        inputs, CHANNELS, (3, 1), padding=(dilation, 0), dilation=dilation, bias=False
    )
    return nn.Sequential(convolution, nn.BatchNorm2d(CHANNELS, momentum=0.02))


class Network(nn.Module):
    """Gives each frame a logit for each class and, last, one for a character beginning there."""

    def __init__(self) -> None:
        super().__init__()
        self.first = block(FEATURES, 1)
        self.blocks = nn.ModuleList(block(CHANNELS, dilation) for dilation in DILATIONS)
        self.output = nn.Conv2d(CHANNELS, CLASSES + 1, 1)

    def activations(self, frames: Tensor) -> list[Tensor]:
        values = frames.float().mul_(INPUT_SCALE).view(1, -1, 1, FEATURES).permute(0, 3, 1, 2)
        outputs = [self.first(values).relu_()]
        for layer in self.blocks:
            outputs.append(layer(outputs[-1]).add_(outputs[-1]).relu_())
        return outputs

    def forward(self, frames: Tensor) -> Tensor:
        return self.output(self.activations(frames)[-1]).permute(0, 2, 3, 1).view(len(frames), -1)


@torch.no_grad()
def export(network: Network, calibration: Tensor) -> bytes:
    """The layout that src/classify/line.rs reads."""
    network.eval()
    unit = max(float(values.max()) for values in network.activations(calibration)) / ACTIVATION_PEAK
    alphabet = ALPHABET.encode()
    data = struct.pack("<I", len(alphabet)) + alphabet
    data += struct.pack("<2I", CHANNELS, len(DILATIONS))
    data += packed(*fold_normalisation(network.first), (INPUT_SCALE, unit))
    for layer, dilation in zip(network.blocks, DILATIONS, strict=True):
        data += struct.pack("<I", dilation) + packed(*fold_normalisation(layer), (unit, unit), 63)
    return data + packed(rows_of(network.output.weight), network.output.bias, (unit, 1.0))
