"""Fits the weights of the spacing cues on synthetic lines."""

import subprocess
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from .network import CUES, gap_network

LINES = 4000
STEPS = 1500
BATCH = 512


def examples(tool: Path, fonts: str, lines: int) -> tuple[Tensor, Tensor]:
    command = [str(tool), "latin", "gaps", "0", fonts, str(lines)]
    data = bytearray(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    rows = torch.frombuffer(data, dtype=torch.float32).view(-1, CUES + 1, 1, 1)
    return rows[:, :CUES], rows[:, CUES:]


def fit_gaps(tool: Path) -> nn.Sequential:
    torch.manual_seed(0)
    cues, ends = examples(tool, "training", LINES)
    network = gap_network()
    adam = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    for step in range(STEPS):
        adam.param_groups[0]["lr"] = 0.01 * (1 - step / STEPS)
        batch = torch.randint(len(cues), (BATCH,))
        adam.zero_grad()
        functional.binary_cross_entropy_with_logits(network(cues[batch]), ends[batch]).backward()
        adam.step()

    cues, ends = examples(tool, "held-out", LINES // 10)
    wrong = int(((network(cues) > 0) != (ends > 0)).sum())
    print(f"held-out fonts: {wrong} of {len(ends)} gaps wrong; {int(ends.sum())} end a word")
    return network
