"""Loading a Hugging Face encoder. torch and transformers are imported only when one is asked for."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import ModelError

FOLDER_VARIABLE = "SRPARSE_TRANSFORMER_DIR"
_LONGEST_INPUT = 512


class HubEncoder(NamedTuple):
    model: Any  # A torch module, frozen.
    layers: Any  # The list of its layers.
    tokenizer: Any
    limit: int  # Of an input, in word pieces.


def load_hub_encoder(name: str, n_layers: int = 0) -> HubEncoder:
    """`name` is a model on the hub or a folder. Only the lowest `n_layers` are kept, or with 0 all."""
    torch, transformers = _libraries()
    model, tokenizer = _fetch(transformers, name)
    depth = getattr(model.config, "num_hidden_layers", None)
    stacks = [
        each for each in model.modules() if isinstance(each, torch.nn.ModuleList) and len(each) == depth
    ]
    has_linears = stacks and any(isinstance(each, torch.nn.Linear) for each in stacks[0].modules())
    if getattr(model.config, "is_encoder_decoder", False) or not has_linears:
        raise ModelError(
            f"{name} is a {type(model).__name__}. An encoder of BERT's kind is needed, such as "
            "FacebookAI/roberta-base or FacebookAI/xlm-roberta-base."
        )
    del stacks[0][n_layers or depth :]
    model.config.num_hidden_layers = len(stacks[0])
    if hasattr(model, "pooler"):
        model.pooler = None
    # RoBERTa's positions start at 2.
    positions = getattr(model.config, "max_position_embeddings", _LONGEST_INPUT) - 2
    limit = min(_LONGEST_INPUT, positions, tokenizer.model_max_length)
    return HubEncoder(model.float().eval().requires_grad_(False), stacks[0], tokenizer, limit)


@cache
def _libraries() -> tuple[Any, Any]:
    try:
        import torch
        import transformers
    except ImportError as error:
        raise ModelError(
            f"A transformer needs the package {error.name or 'torch'}, which is in the extra `transformers`: "
            "pip install 'spacy-srparse[transformers]'"
        ) from None
    if hasattr(os, "register_at_fork"):  # torch's own threads hang in a forked process.
        os.register_at_fork(after_in_child=lambda: torch.set_num_threads(1))
    return torch, transformers


def _fetch(transformers: Any, name: str) -> tuple[Any, Any]:
    """A copy that is at hand is used without asking the hub."""

    def load(**options: bool) -> tuple[Any, Any]:
        settings = {"trust_remote_code": False, **options}
        model = transformers.AutoModel.from_pretrained(name, **settings)
        tokenizer = transformers.AutoTokenizer.from_pretrained(name, **settings)
        if len(tokenizer) <= len(tokenizer.all_special_ids):
            raise ValueError("its tokenizer's files are missing")
        return model, tokenizer

    is_folder = Path(name).is_dir()
    if not is_folder:
        with suppress(Exception), _quiet(transformers, shows_progress=False):
            return load(local_files_only=True)
    try:
        with _quiet(transformers, shows_progress=not is_folder):
            return load()
    except Exception as error:  # The libraries raise errors of a dozen kinds.
        cause = str(error).strip().partition("\n")[0]
        if is_folder:
            raise ModelError(f"The folder {name} holds no transformer that can be loaded: {cause}") from error
        raise ModelError(
            f"The transformer {name} is no folder, is not in this machine's cache, and cannot be downloaded from "
            f"huggingface.co: {cause}\nCheck the name and the connection. Without a connection, run "
            f"`hf download {name} --local-dir FOLDER` elsewhere, copy the folder here, and give its path in place of "
            f"the name. For a model that is already trained, set {FOLDER_VARIABLE} to that path."
        ) from error


@contextmanager
def _quiet(transformers: Any, shows_progress: bool) -> Iterator[None]:
    """Without this, every load reports the language-model head that it leaves out."""
    logging = transformers.utils.logging
    verbosity, hides_bar = logging.get_verbosity(), logging.is_progress_bar_enabled() and not shows_progress
    logging.set_verbosity_error()
    if hides_bar:
        logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        if hides_bar:
            logging.enable_progress_bar()
