"""Makes the model of marks from the views that the Rust tool draws."""

import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from train import Course, prepare, train

from .fonts import write_type
from .network import CHANNELS, COLUMNS, DOUBTS, MARKS, ROWS, Network, export

BATCH = 128
# Drawing a view takes longer than learning from it, so each is kept and seen several times.
FRESH = 32
KEPT = 100_000
FIRST = 4_000
SAMPLE = np.dtype([("view", "u1", (ROWS, COLUMNS, CHANNELS)), ("answers", "u1", 1 + DOUBTS)])
# Of the marks, all but the first and the last choose.
CHOOSING = slice(1, MARKS - 1)
# A doubt that is missed costs more than one that is raised in vain.
MISSED_DOUBT = torch.tensor([3.0, 2.0, 1.5])


def batches(tool: Path, seed: int) -> Iterator[tuple[Tensor, Tensor]]:
    """Views, and for each its mark and its doubts."""
    kept, count, chance = np.empty(KEPT, SAMPLE), 0, np.random.default_rng(seed)
    with subprocess.Popen([tool, "marks", "samples", str(seed)], stdout=subprocess.PIPE) as writer:
        assert writer.stdout
        while data := writer.stdout.read(FRESH * SAMPLE.itemsize):
            kept[count % KEPT :][:FRESH] = np.frombuffer(data, SAMPLE)
            count += FRESH
            if count >= FIRST:
                samples = kept[chance.integers(min(count, KEPT), size=BATCH)]
                views = samples["view"].copy()
                # Upside down, a mark is still the same kind of mark.
                views[: BATCH // 3] = samples["view"][: BATCH // 3, ::-1]
                yield torch.from_numpy(views), torch.tensor(samples["answers"]).long()
    raise RuntimeError("the sample writer stopped")


def loss_of(logits: Tensor, answers: Tensor) -> Tensor:
    """Whether a choice is made counts for more than the kind of mark that makes it."""
    marks, mark = logits[:, :MARKS], answers[:, 0]
    odds = marks[:, CHOOSING].logsumexp(1) - marks[:, [0, -1]].logsumexp(1)
    is_chosen = (mark >= CHOOSING.start) & (mark < CHOOSING.stop)
    binary = functional.binary_cross_entropy_with_logits
    return (
        functional.cross_entropy(marks, mark)
        + 2 * binary(odds, is_chosen.float())
        + 2 * binary(logits[:, MARKS:], answers[:, 1:].float(), pos_weight=MISSED_DOUBT)
    )


def model(cache: Path, tool: Path, views: int, threads: int) -> bytes:
    """The model file. Its work is kept in the cache's folder `marks`."""
    own, packages = cache / "marks", cache / "packages"
    packages.mkdir(parents=True, exist_ok=True)
    write_type(own / "type", packages)

    prepare(threads)
    course = Course(
        batches=partial(batches, tool),
        loss_of=loss_of,
        steps=views // BATCH,
        matrix_rate=0.012,
        other_rate=0.003,
        warm_up_steps=50,
        cooling=0.7,
        checkpoint_steps=500,
    )
    return export(train(Network().to(memory_format=torch.channels_last), course, own))
