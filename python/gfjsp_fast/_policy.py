"""The policy file: the layers of a network that scores candidates, as plain arrays in JSON."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Self

import msgspec

from gfjsp_fast import _core
from gfjsp_fast._errors import InputError, within
from gfjsp_fast._io import documents, files
from gfjsp_fast._records import Record

FORMAT = documents.Format("gfjsp-policy", 1)
FEATURES = tuple(_core.Episode.FEATURES)
SHIPPED = Path(__file__).with_name("_shipped_policy.json")
# The default length of a training run.
TRAINING_STEPS = 800_000

# Far above anything that training reaches, and far enough below the largest float32.
Weight = Annotated[float, msgspec.Meta(ge=-1e9, le=1e9)]


class Layer(Record, frozen=True):
    """A dense layer, with a row of weights for each output."""

    weights: tuple[tuple[Weight, ...], ...]
    biases: tuple[Weight, ...]


class Policy(Record, frozen=True, kw_only=True):
    """Layers with ReLU between them, from `features` to a score, and how they were made."""

    training: Mapping[str, Any] = msgspec.field(default_factory=dict)
    features: tuple[str, ...]
    layers: tuple[Layer, ...]

    @classmethod
    def earliest_completion(cls) -> Self:
        """Return the rule that takes whichever candidate ends first, written as a policy."""
        weights = tuple(-1.0 if name == "completion" else 0.0 for name in FEATURES)
        return cls(features=FEATURES, layers=(Layer((weights,), (0.0,)),))

    def write(self, path: files.PathLike) -> None:
        """Store the policy."""
        files.write_bytes(path, documents.encode(self, FORMAT))


def read_policy(path: files.PathLike) -> Policy:
    """Read and check a policy file."""
    text = files.read_text(path)
    with within(path):
        policy = documents.decode(text, FORMAT, Policy)
        _check(policy)
    return policy


def _check(policy: Policy) -> None:
    if policy.features != FEATURES:
        raise InputError(f"features: they must be, in this order: {', '.join(FEATURES)}")
    inputs = len(FEATURES)
    for depth, layer in enumerate(policy.layers):
        if not layer.weights or len(layer.weights) != len(layer.biases):
            counts = f"{len(layer.weights)} rows of weights and {len(layer.biases)} biases"
            raise InputError(f"layers[{depth}]: it has {counts}; each output needs one of each")
        for number, row in enumerate(layer.weights):
            if len(row) != inputs:
                place = f"layers[{depth}].weights[{number}]"
                raise InputError(f"{place}: it has {len(row)} weights for {inputs} inputs")
        inputs = len(layer.biases)
    if inputs != 1:
        raise InputError(f"layers: they end in {inputs} numbers, where one score is needed")
