"""Gives the character network outputs for new characters, and changes nothing else in it.

Writers' profiles are points in its last hidden layer, so they stay valid.
"""

import struct
from itertools import islice
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import released
from characters import batches
from layers import packed
from network import Network
from train import prepare

# In batches: of the new characters alone, of them among those that they are taken for, and of all.
FIRST_LOOK, AMONG_RIVALS, AMONG_ALL = 6, 110, 30
RIVALS = 260
DECAY = 2e-5
# As in training/src/characters.rs.
OVERSAMPLING = 12


@torch.no_grad()
def seen(network: Network, tool: Path, count: int, only: str) -> tuple[Tensor, Tensor, Tensor]:
    """Each sample's embedding, the logits' sum and choices for it, and its shape."""
    embeddings, totals, shapes = [], [], []
    for features, own in islice(batches(tool, count, only), count):
        *_, embedding, logits = network.activations(features[own >= 0])
        embeddings.append(embedding)
        known = logits[:, :-1]
        totals.append(torch.cat([known.logsumexp(1, True), known.topk(3).indices], 1))
        shapes.append(own[own >= 0])
    return torch.cat(embeddings), torch.cat(totals), torch.cat(shapes)


def fitted(embeddings: Tensor, totals: Tensor, classes: Tensor, count: int) -> Tensor:
    """A row and a bias for each new shape. Class 0 stands for all the old ones together."""
    inputs = functional.pad(embeddings, (0, 1), value=1.0)
    rows = torch.zeros(count, inputs.shape[1], requires_grad=True)
    optimizer = torch.optim.LBFGS([rows], max_iter=150, line_search_fn="strong_wolfe")

    def loss() -> Tensor:
        optimizer.zero_grad()
        logits = torch.cat([totals[:, None], inputs @ rows.T], 1)
        total = functional.cross_entropy(logits, classes) + DECAY * rows[:, :-1].square().sum()
        total.backward()
        return total

    optimizer.step(loss)
    chosen = torch.cat([totals[:, None], inputs @ rows.T], 1).argmax(1)
    new = classes > 0
    print(f"new shapes: {(chosen == classes)[new].float().mean():.1%} right;", end=" ")
    print(f"{(chosen > 0)[~new].float().mean():.2%} of their rivals are taken for one")
    return rows.detach()


def extend(cache: Path, tool: Path, model: Path, threads: int) -> None:
    """Writes network.bin: the model's network, with a row for each shape that it lacks."""
    prepare(threads)
    shapes = (cache / "shapes.txt").read_text(encoding="utf-8").splitlines()
    *_, (output, _) = released.read_layers(model)
    old = len(output) - 1
    if len(shapes) == old:
        raise SystemExit("The model has every shape of glyphs/charset.py already.")
    network = Network(old).to(memory_format=torch.channels_last)
    unit = released.adopt(network, model, next(batches(tool, 1 << 32))[0])
    network.eval()

    new = "".join(shapes[old:])
    taken_for = seen(network, tool, FIRST_LOOK, new)[1][:, 1:].flatten().long().bincount()
    rivals = "".join(shapes[at] for at in taken_for.topk(RIVALS).indices)
    parts = [seen(network, tool, AMONG_RIVALS, new + rivals), seen(network, tool, AMONG_ALL, "")]
    embeddings, totals, own = (torch.cat(part) for part in zip(*parts, strict=True))
    rows = fitted(embeddings, totals[:, 0], (own - old + 1).clamp(min=0), len(shapes) - old)
    # They were shown oftener than a rare kanji, and are written no oftener.
    rows[:, -1] -= np.log(OVERSAMPLING)
    added = packed(rows[:, :-1], rows[:, -1], (1 / unit, 1.0))

    # The output layer is last: its sizes, then scales, biases and rows, each ending in "whole".
    data, width = released.network_bytes(model), output[0].numel()
    start = len(data) - (old + 1) * (8 + width)
    columns = []
    for part, count in ((data[start:], old + 1), (added, len(rows))):
        columns.append(np.split(np.frombuffer(part, "u1"), [4 * count, 8 * count]))
    joined = b"".join(
        np.insert(own.reshape(old + 1, -1), old, more.reshape(len(rows), -1), 0).tobytes()
        for own, more in zip(*columns, strict=True)
    )
    header = struct.pack("<I", len(shapes) + 1) + data[start - 16 : start]
    (cache / "network.bin").write_bytes(data[: start - 20] + header + joined)
