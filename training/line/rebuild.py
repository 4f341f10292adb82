"""Teaches the line network by CTC, with each character named within its own ink."""

import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

from train import Course, prepare, train

from .network import ALPHABET, CLASSES, FEATURES, Network, export

BATCH = 4096
# The flags of training/src/line/labels.rs.
OPENS, CUT, BESIDE_CUT = 1, 2, 4


def batches(tool: Path, seed: int) -> Iterator[tuple[Tensor, Tensor]]:
    """The features of each frame, and then its class and flags."""
    with subprocess.Popen([tool, "line", "batches", str(seed)], stdout=subprocess.PIPE) as writer:
        assert writer.stdout
        while data := writer.stdout.read(2 * BATCH * (FEATURES + 2)):
            rows = torch.frombuffer(bytearray(data), dtype=torch.int16).view(BATCH, -1)
            yield rows[:, :FEATURES].contiguous(), rows[:, FEATURES:].long()
    raise RuntimeError("the frame writer stopped")


def loss_of(logits: Tensor, answers: Tensor) -> Tensor:
    """In nats for each character."""
    classes, flags = answers.unbind(1)
    class_logits, cut_logits = logits.split([CLASSES, 1], dim=1)
    wanted = torch.stack([torch.zeros_like(classes), classes], 1)
    blank, named = class_logits.log_softmax(1).gather(1, wanted).unbind(1)

    # Within its stretch a character is named on one run of frames, and all other frames are blank.
    inside = classes.nonzero()[:, 0]
    opens = (flags[inside] & OPENS) > 0
    stretch = opens.cumsum(0) - 1
    place = inside - inside[opens][stretch]
    gains = torch.full((int(stretch[-1]) + 1, int(place.max()) + 1), -40.0)
    gains = gains.index_put((stretch, place), (named - blank)[inside]).double()
    sums = gains.cumsum(1)
    runs = (sums + (gains - sums).logcumsumexp(1)).logsumexp(1)

    is_cut = (flags & CUT) > 0
    counts = (is_cut | ((flags & BESIDE_CUT) == 0)).float()
    cuts = functional.binary_cross_entropy_with_logits(
        cut_logits[:, 0], is_cut.float(), counts, reduction="sum"
    )
    return (cuts - blank.sum() - runs.sum().float()) / len(runs)


def teach(cache: Path, tool: Path, frames: int, threads: int) -> None:
    """Writes line/network.bin at each checkpoint."""
    own = cache / "line"
    own.mkdir(exist_ok=True)
    (own / "alphabet.txt").write_text(ALPHABET, encoding="utf-8")
    prepare(threads)
    course = Course(
        batches=partial(batches, tool),
        loss_of=loss_of,
        steps=frames // BATCH,
        matrix_rate=0.014,
        other_rate=0.004,
        warm_up_steps=100,
        cooling=0.55,
        checkpoint_steps=250,
    )

    def save(average: Network, features: Tensor) -> None:
        (own / "network.bin").write_bytes(export(average, features))

    train(Network().to(memory_format=torch.channels_last), course, own, save)
