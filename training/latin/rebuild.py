"""Makes the Latin model: the word network, taught by CTC, and the gap network."""

import struct
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

from train import Course, prepare, train

from .gaps import fit_gaps
from .network import ALPHABET, CHANNELS, ROWS, Network, export
from .sources import write_sources

# A batch is filled by width. This is about its mean number of words.
BATCH = 64


def batches(tool: Path, seed: int) -> Iterator[tuple[Tensor, list[str]]]:
    """Normalised words of one width, and their texts."""
    with subprocess.Popen([tool, "latin", "batches", str(seed)], stdout=subprocess.PIPE) as writer:
        assert writer.stdout
        while header := writer.stdout.read(8):
            words, columns = struct.unpack("<II", header)
            data = bytearray(writer.stdout.read(words * ROWS * columns * CHANNELS))
            texts = [writer.stdout.readline().decode()[:-1] for _ in range(words)]
            yield torch.frombuffer(data, dtype=torch.uint8).view(words, ROWS, columns, -1), texts
    raise RuntimeError("the word writer stopped")


def loss_of(logits: Tensor, texts: list[str]) -> Tensor:
    """In nats for each character."""
    classes = torch.tensor([ALPHABET.index(c) + 1 for text in texts for c in text])
    frames, lengths = [len(logits)] * len(texts), [len(text) for text in texts]
    total = functional.ctc_loss(
        logits.log_softmax(2), classes, frames, lengths, reduction="sum", zero_infinity=True
    )
    return total / len(classes)


def model(cache: Path, tool: Path, words: int, threads: int) -> bytes:
    """The model file. Its work is kept in the cache's folder `latin`."""
    own = write_sources(cache)
    prepare(threads)
    course = Course(
        batches=partial(batches, tool),
        loss_of=loss_of,
        steps=words // BATCH,
        matrix_rate=0.012,
        other_rate=0.002,
        warm_up_steps=100,
        cooling=0.7,
        checkpoint_steps=250,
    )
    network = train(Network().to(memory_format=torch.channels_last), course, own)
    return export(network, fit_gaps(tool))
