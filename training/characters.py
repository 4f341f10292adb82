"""Teaches the character network to name a shape, and to tell a whole one from a fragment."""

import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import released
from network import CHANNELS, GRID, Network, export
from train import Course, prepare, train

BATCH = 512
SAMPLE = np.dtype([("features", "<i2", GRID * GRID * CHANNELS), ("shape", "<i4")])


def batches(tool: Path, seed: int, only: str = "") -> Iterator[tuple[Tensor, Tensor]]:
    """Features and shapes from the Rust tool; a wrongly cut fragment has shape -1.

    They are of any characters, or `only` of these.
    """
    with subprocess.Popen([tool, "samples", str(seed), only], stdout=subprocess.PIPE) as writer:
        assert writer.stdout
        while data := writer.stdout.read(BATCH * SAMPLE.itemsize):
            samples = np.frombuffer(data, SAMPLE)
            yield torch.tensor(samples["features"]), torch.tensor(samples["shape"]).long()
    raise RuntimeError("the sample writer stopped")


def loss_of(logits: Tensor, shapes: Tensor) -> Tensor:
    shape_logits, whole_logits = logits.split([logits.shape[1] - 1, 1], dim=1)
    naming = functional.cross_entropy(shape_logits, shapes, ignore_index=-1)
    whole = (shapes >= 0).float()
    return naming + 1.5 * functional.binary_cross_entropy_with_logits(whole_logits[:, 0], whole)


def teach(cache: Path, tool: Path, samples: int, threads: int, start: Path | None) -> None:
    """Writes network.bin at each checkpoint."""
    prepare(threads)
    shapes = len((cache / "shapes.txt").read_text(encoding="utf-8").splitlines())
    network = Network(shapes).to(memory_format=torch.channels_last)
    if start:
        released.adopt(network, start, next(batches(tool, seed=1 << 32))[0])
    course = Course(
        batches=partial(batches, tool),
        loss_of=loss_of,
        steps=samples // BATCH,
        matrix_rate=0.016,
        other_rate=0.003,
        warm_up_steps=50,
        cooling=0.8,
        checkpoint_steps=125,
    )

    def save(average: Network, features: Tensor) -> None:
        (cache / "network.bin").write_bytes(export(average, features))

    train(network, course, cache, save)
