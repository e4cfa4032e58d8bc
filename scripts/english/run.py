"""The training loop of the bundled models. Started again, it goes on from its last checkpoint."""

import sys
import time
from collections import Counter, deque
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from spacy.strings import StringStore
from thinc.api import Adam

from spacy_srparse.training.checkpoints import restore_checkpoint, save_checkpoint
from spacy_srparse.training.joint import JointInstance, JointTrainer

_WARM_UP = 80
_REPORTS = 20
_REPLAYED = 80  # Recent batches whose vectors are kept.


def run(
    trainer: JointTrainer,
    batches: Iterable[list[JointInstance]],
    strings: StringStore,
    n_words: int,
    rate: float,
    dropout: float,
    checkpoint: Path,
    replays: bool = False,
) -> None:
    """The rate falls to 0 over `n_words`.

    With `replays`, the heads at first take further steps on recent batches' vectors, to catch up with a transformer.
    """
    optimizer = Adam(rate, beta2=0.98, eps=1e-6, L2=0.01, grad_clip=0.0, use_averages=False)
    models = {str(index): each.model for index, each in enumerate(trainer.parameters)}
    n_done, _ = restore_checkpoint(models, optimizer, checkpoint)
    recent: deque[tuple[list[JointInstance], np.ndarray]] = deque(maxlen=_REPLAYED)
    losses, counts, n_seen = Counter(), Counter(), 0
    for step, batch in enumerate(batches):
        before, n_seen = n_seen, n_seen + sum(len(each.ids) for each in batch)
        if step < n_done:
            continue
        np.random.seed(step)
        optimizer.learn_rate = rate * min((1 + step) / _WARM_UP, 1 - before / n_words)
        own_losses, vectors = trainer.learn(batch, strings, dropout)
        trainer.step(optimizer)
        losses.update(own_losses)
        for each in batch:
            counts.update(dict.fromkeys(["tags", *each.targets], len(each.ids)))
        if replays and 3 * n_seen < n_words:
            recent.append((batch, vectors))
            for _ in range(3 if 10 < step < 2 * _WARM_UP else 1):
                one, other = (recent[index] for index in np.random.randint(len(recent), size=2))
                trainer.learn_heads(one[0] + other[0], strings, np.concatenate([one[1], other[1]]), dropout)
                trainer.step(optimizer)
        if n_seen * _REPORTS // n_words > before * _REPORTS // n_words:
            save_checkpoint(models, optimizer, step + 1, [], checkpoint)
            shown = ", ".join(
                f"{name} {loss / counts[name.split()[0]]:.3f}" for name, loss in sorted(losses.items())
            )
            print(
                f"{n_seen:,} words, {time.process_time():.0f} s. Loss a word: {shown}",
                file=sys.stderr,
                flush=True,
            )
            losses, counts = Counter(), Counter()
