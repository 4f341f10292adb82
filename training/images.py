"""The convolutions of the networks that read paper, and their export with 8-bit weights."""

import struct
from typing import NamedTuple

from torch import Tensor, nn

from layers import fold_normalisation, packed, rows_of

INPUT_SCALE = 1 / 128

# Rows, then columns.
Pair = tuple[int, int]


class Layer(NamedTuple):
    outputs: int
    kernel: Pair
    stride: Pair
    padding: Pair
    adds_input: bool = False


class ImageNetwork(nn.Module):
    """A normalised and rectified block for each layer of a table, and then the outputs."""

    def __init__(
        self, channels: int, layers: list[Layer], outputs: int, momentum: float = 0.1
    ) -> None:
        super().__init__()
        self.layers = layers
        self.blocks = nn.ModuleList()
        for layer in layers:
            convolution = nn.Conv2d(
                channels, layer.outputs, layer.kernel, layer.stride, layer.padding, bias=False
            )
            norm = nn.BatchNorm2d(layer.outputs, momentum=momentum)
            self.blocks.append(nn.Sequential(convolution, norm, nn.ReLU(True)))
            channels = layer.outputs
        self.output = nn.Conv2d(channels, outputs, 1)

    def forward(self, images: Tensor) -> Tensor:
        """From bytes [image, row, column, channel] to logits [image, output, row, column]."""
        values = images.float().mul_(INPUT_SCALE).permute(0, 3, 1, 2)
        for block, layer in zip(self.blocks, self.layers, strict=True):
            values = values + block(values) if layer.adds_input else block(values)
        return self.output(values)

    def exported(self) -> bytes:
        """The number of layers, and then each."""
        data = struct.pack("<I", len(self.layers) + 1)
        for index, (block, layer) in enumerate(zip(self.blocks, self.layers, strict=True)):
            units = (1.0 if index else INPUT_SCALE, 1.0)
            data += header(block[0], layer.adds_input) + packed(*fold_normalisation(block), units)
        return data + plain(self.output)


def header(layer: nn.Conv2d, adds_input: bool) -> bytes:
    sizes = (*layer.kernel_size, *layer.stride, *layer.padding)
    return struct.pack("<8I", layer.out_channels, *sizes, adds_input)


def plain(layer: nn.Conv2d) -> bytes:
    return header(layer, adds_input=False) + packed(rows_of(layer.weight), layer.bias)
