"""Trains the character network on a stream of synthetic samples, with checkpoints."""

import copy
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import released
from network import CHANNELS, GRID, Network, export

BATCH = 512
SAMPLE = np.dtype([("features", "<i2", GRID * GRID * CHANNELS), ("shape", "<i4")])
MATRIX_RATE = 0.016
OTHER_RATE = 0.003
WARM_UP_STEPS = 50
# The rate is steady and then falls to zero over this share of the steps.
COOLING = 0.8
CHECKPOINT_STEPS = 125
# Half-width numbers are faster only where the processor has instructions for them.
HAS_BFLOAT16 = any(torch.cpu.get_capabilities().get(name) for name in ("avx512_bf16", "amx_bf16"))


def batches(tool: Path, seed: int) -> Iterator[tuple[Tensor, Tensor]]:
    """Features and shapes from the Rust tool; a wrongly cut fragment has shape -1."""
    with subprocess.Popen([tool, "samples", str(seed)], stdout=subprocess.PIPE) as writer:
        assert writer.stdout
        while data := writer.stdout.read(BATCH * SAMPLE.itemsize):
            samples = np.frombuffer(data, SAMPLE)
            yield torch.tensor(samples["features"]), torch.tensor(samples["shape"]).long()
    raise RuntimeError("the sample writer stopped")


def orthogonalised(update: Tensor) -> Tensor:
    """Newton-Schulz steps towards the nearest orthogonal matrix, as in the Muon optimizer."""
    matrix = update.flatten(1)
    matrix = (matrix / (matrix.norm() + 1e-7)).to(torch.bfloat16 if HAS_BFLOAT16 else torch.float)
    for _ in range(4):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, -4.775 * gram + 2.0315 * gram @ gram, matrix, beta=3.4445)
    return matrix.float().view(update.shape)


def loss_of(logits: Tensor, shapes: Tensor) -> Tensor:
    shape_logits, whole_logits = logits.split([logits.shape[1] - 1, 1], dim=1)
    naming = functional.cross_entropy(shape_logits, shapes, ignore_index=-1)
    whole = (shapes >= 0).float()
    return naming + 1.5 * functional.binary_cross_entropy_with_logits(whole_logits[:, 0], whole)


def train(cache: Path, tool: Path, samples: int, threads: int, start: Path | None) -> None:
    """Writes network.bin at each checkpoint, and goes on from the last one if there is one."""
    torch.manual_seed(0)
    torch.set_num_threads(threads)
    torch.set_flush_denormal(True)
    shapes = len((cache / "shapes.txt").read_text(encoding="utf-8").splitlines())
    network = Network(shapes).to(memory_format=torch.channels_last)
    matrices = [p for p in network.parameters() if p.dim() > 1 and p is not network.output.weight]
    momenta = [torch.zeros_like(matrix) for matrix in matrices]
    groups = [
        {"params": [p for p in network.parameters() if p.dim() == 1], "weight_decay": 0.0},
        {"params": [network.output.weight], "weight_decay": 0.03},
    ]
    adam = torch.optim.AdamW(groups, betas=(0.9, 0.995), fused=True)
    if start:
        released.adopt(network, start, next(batches(tool, seed=1 << 32))[0])
    average, done = copy.deepcopy(network), 0

    checkpoint = cache / "checkpoint.pt"
    if checkpoint.exists():
        done, weights, averaged, momenta, adam_state = torch.load(checkpoint)
        network.load_state_dict(weights)
        average.load_state_dict(averaged)
        adam.load_state_dict(adam_state)

    steps, losses, started = samples // BATCH, [], time.monotonic()
    stream = batches(tool, seed=done)
    for step, (features, labels) in zip(range(done + 1, steps + 1), stream, strict=False):
        pace = min(1.0, step / WARM_UP_STEPS, (steps + 1 - step) / (steps * COOLING))
        network.zero_grad()
        with torch.autocast("cpu", torch.bfloat16, enabled=HAS_BFLOAT16):
            logits = network(features)
        loss = loss_of(logits.float(), labels)
        loss.backward()
        losses.append(loss.item())
        with torch.no_grad():
            for group in adam.param_groups:
                group["lr"] = OTHER_RATE * pace
            adam.step()
            for matrix, momentum in zip(matrices, momenta, strict=True):
                momentum.lerp_(matrix.grad, 0.08)
                update = orthogonalised(matrix.grad.lerp(momentum, 0.92))
                matrix.mul_(1 - MATRIX_RATE * pace * 0.03).sub_(update, alpha=MATRIX_RATE * pace)
            pairs = zip(average.state_dict().values(), network.state_dict().values(), strict=True)
            for slow, fast in pairs:
                if slow.is_floating_point():
                    slow.lerp_(fast, max(0.01, 8 / (step + 7)))
        if step % CHECKPOINT_STEPS == 0 or step == steps:
            state = (step, network.state_dict(), average.state_dict(), momenta, adam.state_dict())
            torch.save(state, cache / "checkpoint.new")
            (cache / "checkpoint.new").replace(checkpoint)
            (cache / "network.bin").write_bytes(export(average, features))
            rate = len(losses) * BATCH / (time.monotonic() - started)
            print(f"step {step}/{steps}: loss {np.mean(losses):.3f}, {rate:.0f}/s", flush=True)
            losses, started = [], time.monotonic()
