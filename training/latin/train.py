"""Trains the word network with CTC on a stream of synthetic words, with checkpoints."""

import struct
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from train import orthogonalised

from .network import ALPHABET, CHANNELS, ROWS, Network

MATRIX_RATE = 0.02
OTHER_RATE = 0.004
DECAY = 0.03
WARM_UP_STEPS = 100
# The rate is steady and then falls to zero over this share of the steps.
COOLING = 0.7
CHECKPOINT_STEPS = 250


def batches(writer: Path, cache: Path, seed: int) -> Iterator[tuple[Tensor, list[str]]]:
    """Normalised words of one width, and their texts."""
    with subprocess.Popen([writer, cache, "batches", str(seed)], stdout=subprocess.PIPE) as process:
        assert process.stdout
        while header := process.stdout.read(8):
            words, columns = struct.unpack("<II", header)
            data = bytearray(process.stdout.read(words * ROWS * columns * CHANNELS))
            texts = [process.stdout.readline().decode()[:-1] for _ in range(words)]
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


def train(writer: Path, cache: Path, steps: int) -> Network:
    """Goes on from the last checkpoint if there is one."""
    torch.manual_seed(0)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    network = Network().to(memory_format=torch.channels_last)
    matrices = [block[0].weight for block in network.blocks]
    momenta = [torch.zeros_like(matrix) for matrix in matrices]
    others = [p for p in network.parameters() if all(p is not matrix for matrix in matrices)]
    adam = torch.optim.Adam(others, betas=(0.9, 0.99))
    done = 0

    checkpoint = cache / "checkpoint.pt"
    if checkpoint.exists():
        done, weights, momenta, adam_state = torch.load(checkpoint)
        network.load_state_dict(weights)
        adam.load_state_dict(adam_state)

    losses, words, started = [], 0, time.process_time()
    stream = batches(writer, cache, seed=done)
    for step, (images, texts) in zip(range(done + 1, steps + 1), stream, strict=False):
        pace = min(1.0, step / WARM_UP_STEPS, (steps + 1 - step) / (steps * COOLING))
        network.zero_grad()
        loss = loss_of(network(images), texts)
        loss.backward()
        losses.append(loss.item())
        words += len(texts)
        with torch.no_grad():
            adam.param_groups[0]["lr"] = OTHER_RATE * pace
            adam.step()
            for matrix, momentum in zip(matrices, momenta, strict=True):
                momentum.lerp_(matrix.grad, 0.08)
                update = orthogonalised(matrix.grad.lerp(momentum, 0.92))
                matrix.mul_(1 - MATRIX_RATE * pace * DECAY).sub_(update, alpha=MATRIX_RATE * pace)
        if step % CHECKPOINT_STEPS == 0 or step == steps:
            torch.save((step, network.state_dict(), momenta, adam.state_dict()), cache / "new.pt")
            (cache / "new.pt").replace(checkpoint)
            seconds = time.process_time() - started
            print(f"step {step}: loss {np.mean(losses):.3f}, {words} words, {seconds:.0f} s")
            losses, words, started = [], 0, time.process_time()
    return network
