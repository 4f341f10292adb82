"""Starts a network from a released model, so that training builds on what that one has seen."""

import struct
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from network import CHANNELS, INPUT_SCALE, Network

ENVELOPE_BYTES = 16
# The channels that a network of each version of the model file sees.
VERSION_CHANNELS = {1: 4, 2: CHANNELS, 3: CHANNELS}
# About the length at which training holds a row of weights that is normalised afterwards.
ROW_LENGTH = 2.0


def network_bytes(file: Path) -> bytes:
    data, length = file.read_bytes()[ENVELOPE_BYTES:], 0
    # The network's length stands before it, seven bits to a byte.
    end = next(at + 1 for at, byte in enumerate(data) if byte < 0x80)
    for byte in reversed(data[:end]):
        length = length << 7 | byte & 0x7F
    return data[end : end + length]


def read_layers(file: Path) -> list[tuple[Tensor, Tensor]]:
    """Each layer's weights, by output, row, column and input, and its biases."""
    inputs = VERSION_CHANNELS[struct.unpack_from("<I", file.read_bytes(), 8)[0]]
    data = network_bytes(file)
    (count,), at = struct.unpack_from("<I", data), 4
    layers = []
    for _ in range(count):
        outputs, kernel = struct.unpack_from("<2I", data, at)
        scales, biases = np.frombuffer(data, "<f4", 2 * outputs, at + 20).reshape(2, outputs)
        at += 20 + 8 * outputs
        steps = np.frombuffer(data, "i1", outputs * kernel * kernel * inputs, at)
        weights = torch.tensor(steps.reshape(outputs, -1) * scales[:, None])
        layers.append((weights.view(outputs, kernel, kernel, inputs), torch.tensor(biases)))
        at, inputs = at + steps.size, outputs
    return layers


@torch.no_grad()
def adopt(network: Network, file: Path, features: Tensor) -> float:
    """Makes the network compute what the file's does, and gives the file's integer for one unit of
    its embedding. Channels and shapes that the file lacks get no weight yet.
    """
    *layers, (output, output_bias) = read_layers(file)
    blocks = [*network.convolutions, network.hidden, network.embedding]
    network.eval()
    # What one unit of the network's activations is in the file's integers.
    unit = 1 / INPUT_SCALE
    for block, (weights, bias) in zip(blocks, layers, strict=True):
        linear, norm = block[0], block[1]
        lengths = weights.flatten(1).norm(dim=1).clamp(min=1e-9) / ROW_LENGTH
        weights = weights / lengths.view(-1, 1, 1, 1)
        if linear.weight.dim() == 4:
            linear.weight.zero_()[:, : weights.shape[3]] = weights.permute(0, 3, 1, 2)
        else:
            linear.weight.copy_(weights.flatten(1))
        seen: list[Tensor] = []
        with linear.register_forward_hook(lambda _, __, sums, seen=seen: seen.append(sums)):
            network.activations(features)
        sums = seen[0].transpose(0, 1).flatten(1)
        norm.running_mean.copy_(sums.mean(dim=1))
        norm.running_var.copy_(sums.var(dim=1))
        gain = lengths * unit * (norm.running_var + norm.eps).sqrt()
        shift = lengths * unit * norm.running_mean + bias
        unit = float(gain.median())
        norm.weight.copy_(gain / unit)
        norm.bias.copy_(shift / unit)
    # New shapes come after the file's, and before the output for a whole character.
    known = [*range(len(output) - 1), -1]
    network.output.weight.zero_()[known] = output.flatten(1) * unit
    network.output.bias.zero_()[known] = output_bias
    network.train()
    return unit
