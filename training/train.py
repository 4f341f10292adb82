"""The one training loop. It feeds a network synthetic samples, and keeps checkpoints."""

import copy
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np
import torch
from torch import Tensor, nn

DECAY = 0.03
# Half-width numbers are faster only where the processor has instructions for them.
HAS_BFLOAT16 = any(torch.cpu.get_capabilities().get(name) for name in ("avx512_bf16", "amx_bf16"))

Answers = TypeVar("Answers")


@dataclass(frozen=True)
class Course(Generic[Answers]):
    """What a network is taught, and how fast."""

    # Endless inputs with their answers, from a seed.
    batches: Callable[[int], Iterator[tuple[Tensor, Answers]]]
    loss_of: Callable[[Tensor, Answers], Tensor]
    steps: int
    # The hidden layers' weights learn by Muon, and all else by Adam.
    matrix_rate: float
    other_rate: float
    warm_up_steps: int
    # The rate is steady and then falls to zero over this share of the steps.
    cooling: float
    checkpoint_steps: int


def prepare(threads: int) -> None:
    """Call it before making a network, whose first weights it seeds."""
    torch.manual_seed(0)
    torch.set_num_threads(threads)
    torch.set_flush_denormal(True)


def orthogonalised(update: Tensor) -> Tensor:
    """Newton-Schulz steps towards the nearest orthogonal matrix, as in the Muon optimizer."""
    matrix = update.flatten(1)
    matrix = (matrix / (matrix.norm() + 1e-7)).to(torch.bfloat16 if HAS_BFLOAT16 else torch.float)
    for _ in range(4):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, -4.775 * gram + 2.0315 * gram @ gram, matrix, beta=3.4445)
    return matrix.float().view(update.shape)


def train(
    network: nn.Module,
    course: Course[Answers],
    cache: Path,
    on_checkpoint: Callable[[nn.Module, Tensor], object] | None = None,
) -> nn.Module:
    """Gives a running average of the network, whose last layer must be called `output`.

    It goes on from the cache's checkpoint if there is one. `on_checkpoint` gets the average so far
    and the last inputs.
    """
    matrices = [p for p in network.parameters() if p.dim() > 1 and p is not network.output.weight]
    momenta = [torch.zeros_like(matrix) for matrix in matrices]
    groups = [
        {"params": [p for p in network.parameters() if p.dim() == 1], "weight_decay": 0.0},
        {"params": [network.output.weight], "weight_decay": DECAY},
    ]
    adam = torch.optim.AdamW(groups, betas=(0.9, 0.995), fused=True)
    average, done = copy.deepcopy(network), 0

    checkpoint = cache / "checkpoint.pt"
    if checkpoint.exists():
        done, weights, averaged, momenta, adam_state = torch.load(checkpoint)
        network.load_state_dict(weights)
        average.load_state_dict(averaged)
        adam.load_state_dict(adam_state)

    steps, losses, samples, started = max(1, course.steps), [], 0, time.monotonic()
    stream = course.batches(done)
    for step, (inputs, answers) in zip(range(done + 1, steps + 1), stream, strict=False):
        pace = min(1.0, step / course.warm_up_steps, (steps + 1 - step) / (steps * course.cooling))
        network.zero_grad()
        with torch.autocast("cpu", torch.bfloat16, enabled=HAS_BFLOAT16):
            logits = network(inputs)
        loss = course.loss_of(logits.float(), answers)
        loss.backward()
        losses.append(loss.item())
        samples += len(inputs)
        with torch.no_grad():
            for group in adam.param_groups:
                group["lr"] = course.other_rate * pace
            adam.step()
            rate = course.matrix_rate * pace
            for matrix, momentum in zip(matrices, momenta, strict=True):
                momentum.lerp_(matrix.grad, 0.08)
                update = orthogonalised(matrix.grad.lerp(momentum, 0.92))
                matrix.mul_(1 - rate * DECAY).sub_(update, alpha=rate)
            pairs = zip(average.state_dict().values(), network.state_dict().values(), strict=True)
            for slow, fast in pairs:
                if slow.is_floating_point():
                    slow.lerp_(fast, max(0.01, 8 / (step + 7)))
        if step % course.checkpoint_steps == 0 or step == steps:
            state = (step, network.state_dict(), average.state_dict(), momenta, adam.state_dict())
            torch.save(state, cache / "checkpoint.new")
            (cache / "checkpoint.new").replace(checkpoint)
            if on_checkpoint:
                on_checkpoint(average, inputs)
            speed = samples / (time.monotonic() - started)
            print(f"step {step}/{steps}: loss {np.mean(losses):.3f}, {speed:.0f}/s", flush=True)
            losses, samples, started = [], 0, time.monotonic()
    return average
