"""Turns a model in the layout of sentence-transformers into a quantised one for CTranslate2, without torch."""

import hashlib
import json
import re
import shutil
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from ctranslate2.specs import common_spec, transformer_spec
from safetensors import SafetensorError
from safetensors.numpy import load_file
from tokenizers import Tokenizer

from extraction.messages import InputError
from extraction.models.fetching import sha256_of
from extraction.models.sentence_encoder import DENSE, DESCRIPTION, POOLINGS, QUANTISATION, TOKENIZER, Description
from extraction.values import Floats

WEIGHTS = "model.safetensors"
CARD = "README.md"
SETTINGS = ("config.json", "modules.json", "sentence_bert_config.json", CARD)

_ACTIVATIONS = {
    "gelu": common_spec.Activation.GELU,
    "gelu_new": common_spec.Activation.GELUTanh,
    "relu": common_spec.Activation.RELU,
}
# The name of each pooling in a model's settings.
_POOLING_MODES = {"cls_token": "cls", "mean_tokens": "mean", "mean_sqrt_len_tokens": "mean", "max_tokens": "max"}
_LONGEST_TEXT = 128  # tokens; Bilex encodes terms and sentences
_FAMILIES = ("bert", "roberta", "xlm-roberta", "camembert")  # which differ only in how they count positions


class Source:
    """A folder with a model's settings. The weights need not be there until `convert`."""

    def __init__(self, name: str, folder: Path) -> None:
        self.name = name
        self.folder = folder
        self._config = self._json("config.json")
        kind = self._config.get("model_type")
        if kind not in _FAMILIES:
            raise self._unsupported(str(kind))
        if self._config.get("position_embedding_type", "absolute") != "absolute":
            raise self._unsupported(self._config["position_embedding_type"])
        if self._config.get("hidden_act") not in _ACTIVATIONS:
            raise self._unsupported(str(self._config.get("hidden_act")))
        if not all(isinstance(self._config.get(key), int) for key in ("num_hidden_layers", "num_attention_heads")):
            raise self._unreadable("config.json")
        self._steps = self._later_steps()

    def needed_files(self) -> list[str]:
        """The files that `convert` reads, beside the `SETTINGS`."""
        configs = [f"{path}/config.json" for _, path in self._steps]
        dense = [f"{path}/{WEIGHTS}" for kind, path in self._steps if kind == "Dense"]
        return [TOKENIZER, WEIGHTS, *configs, *dense]

    def require(self, present: set[str]) -> None:
        """Raises InputError unless the needed files are among these."""
        for name in self.needed_files():
            if name not in present:
                raise self._unreadable(name)

    def convert(self, target: Path) -> None:
        """Writes into `target` all that a SentenceEncoder reads."""
        self.require({name for name in self.needed_files() if (self.folder / name).is_file()})
        settings = self._json("sentence_bert_config.json", missing={})
        description = Description(
            fingerprint=self._fingerprint(),
            languages=self._languages(),
            pooling=self._pooling(),
            dense_activations=self._write_dense_layers(target),
            lowers_case=bool(settings.get("do_lower_case")),
            longest=min(settings.get("max_seq_length") or _LONGEST_TEXT, _LONGEST_TEXT),
        )
        try:
            Tokenizer.from_file(self.folder / TOKENIZER).compile()
        except ValueError as error:
            raise self._unreadable(TOKENIZER) from error
        try:
            network = self._network(self._arrays(WEIGHTS))
            network.validate()
        except (KeyError, ValueError) as error:
            raise self._unreadable(WEIGHTS) from error
        network.optimize(quantization=QUANTISATION)
        network.save(str(target))
        shutil.copyfile(self.folder / TOKENIZER, target / TOKENIZER)
        (target / DESCRIPTION).write_text(json.dumps(description))

    def _unsupported(self, part: str) -> InputError:
        return InputError(
            "The encoder {name} uses {part}, which Bilex cannot run. "
            "Choose a sentence encoder of the BERT, RoBERTa or XLM-RoBERTa family.",
            name=self.name,
            part=part,
        )

    def _unreadable(self, file_name: str) -> InputError:
        return InputError("The encoder {name} has no readable {part}.", name=self.name, part=file_name)

    def _json(self, name: str, missing: Any = None, kind: type = dict) -> Any:
        path = self.folder / name
        if missing is not None and not path.exists():
            return missing
        try:
            content = json.loads(path.read_bytes())
        except (OSError, ValueError) as error:
            raise self._unreadable(name) from error
        if not isinstance(content, kind):
            raise self._unreadable(name)
        return content

    def _arrays(self, name: str) -> dict[str, Floats]:
        """The file's arrays, by the names that they have in a bare model of today."""
        try:
            arrays = load_file(self.folder / name)
        except (SafetensorError, TypeError) as error:  # TypeError: numbers of a kind that numpy lacks
            raise self._unreadable(name) from error
        renamed = {}
        for key, array in arrays.items():
            bare = re.sub(r"^(bert|roberta)\.", "", key).replace(".gamma", ".weight").replace(".beta", ".bias")
            renamed[bare] = array.astype(np.float32, copy=False)
        return renamed

    def _later_steps(self) -> list[tuple[str, str]]:
        """The kind and the subfolder of each step between the tokens' vectors and the text's."""
        steps = []
        for module in self._json("modules.json", missing=[], kind=list):
            try:
                kind, path = module["type"].rpartition(".")[2], module["path"]
            except (KeyError, TypeError, AttributeError) as error:
                raise self._unreadable("modules.json") from error
            if kind in ("Pooling", "Dense") and re.fullmatch(r"\w+", str(path)):
                steps.append((kind, path))
            elif kind not in ("Transformer", "Normalize"):
                raise self._unsupported(kind)
        return steps

    def _pooling(self) -> str:
        paths = [path for kind, path in self._steps if kind == "Pooling"]
        if not paths:
            return "mean"  # as sentence-transformers does with a bare model
        config = self._json(f"{paths[0]}/config.json")
        prefix = "pooling_mode_"
        modes = [key.removeprefix(prefix) for key, is_on in config.items() if key.startswith(prefix) and is_on]
        mode = str(config.get("pooling_mode") or "+".join(modes))
        pooling = _POOLING_MODES.get(mode, mode)
        if pooling not in POOLINGS:
            raise self._unsupported(f"pooling_mode={mode}")
        return pooling

    def _write_dense_layers(self, target: Path) -> list[str]:
        """Writes the layers that follow the pooling, and returns the activation of each."""
        activations: list[str] = []
        arrays: dict[str, Any] = {}
        for number, path in enumerate(path for kind, path in self._steps if kind == "Dense"):
            activation = self._json(f"{path}/config.json").get("activation_function", "Tanh").rpartition(".")[2]
            if activation not in ("Tanh", "Identity"):
                raise self._unsupported(activation)
            layer = self._arrays(f"{path}/{WEIGHTS}")
            if "linear.weight" not in layer:
                raise self._unreadable(f"{path}/{WEIGHTS}")
            arrays[f"weight{number}"] = layer["linear.weight"]
            arrays[f"bias{number}"] = layer.get("linear.bias", np.float32(0))
            activations.append(activation)
        np.savez(target / DENSE, **arrays)
        return activations

    def _languages(self) -> list[str]:
        """The two-letter codes on the model's card, which may have none."""
        card = self.folder / CARD
        text = card.read_text("utf-8-sig", "replace") if card.exists() else ""
        header = re.match(r"\s*---\s*\n(.*?)\n---", text, re.S)
        try:
            fields = yaml.load(header[1], yaml.BaseLoader) if header else {}  # to other loaders, "no" is False
        except yaml.YAMLError as error:
            raise self._unreadable(CARD) from error
        tags = []
        for field in ("language", "language_bcp47"):
            value = fields.get(field, []) if isinstance(fields, dict) else []
            tags += value if isinstance(value, list) else [value]
        codes = {str(tag).lower().partition("-")[0] for tag in tags}
        if codes & {"nb", "no"}:  # Norwegian goes by both
            codes |= {"nb", "no"}
        return sorted(code for code in codes if len(code) == 2)

    def _fingerprint(self) -> str:
        names = [name for name in (*SETTINGS, *self.needed_files()) if name != CARD and (self.folder / name).exists()]
        digests = [sha256_of(self.folder / name) for name in names]
        return f"{hashlib.sha256(' '.join(digests).encode()).hexdigest()[:20]}-{QUANTISATION}"

    def _network(self, arrays: dict[str, Floats]) -> Any:
        config = self._config
        encoder = transformer_spec.TransformerEncoderSpec(
            config["num_hidden_layers"],
            config["num_attention_heads"],
            pre_norm=False,
            activation=_ACTIVATIONS[config["hidden_act"]],
            layernorm_embedding=True,
        )

        def set_linear(spec: Any, *names: str) -> None:
            spec.weight = np.concatenate([arrays[f"{name}.weight"] for name in names])
            spec.bias = np.concatenate([arrays[f"{name}.bias"] for name in names])

        def set_norm(spec: Any, name: str) -> None:
            spec.gamma, spec.beta = arrays[f"{name}.weight"], arrays[f"{name}.bias"]

        words = arrays["embeddings.word_embeddings.weight"]
        encoder.scale_embeddings = False
        encoder.embeddings[0].weight = words
        encoder.position_encodings.encodings = self._positions(arrays)
        set_norm(encoder.layernorm_embedding, "embeddings.LayerNorm")
        for number, layer in enumerate(encoder.layer):
            prefix = f"encoder.layer.{number}"
            query, key, value = (f"{prefix}.attention.self.{name}" for name in ("query", "key", "value"))
            set_linear(layer.self_attention.linear[0], query, key, value)
            set_linear(layer.self_attention.linear[1], f"{prefix}.attention.output.dense")
            set_norm(layer.self_attention.layer_norm, f"{prefix}.attention.output.LayerNorm")
            set_linear(layer.ffn.linear_0, f"{prefix}.intermediate.dense")
            set_linear(layer.ffn.linear_1, f"{prefix}.output.dense")
            set_norm(layer.ffn.layer_norm, f"{prefix}.output.LayerNorm")

        network = transformer_spec.TransformerEncoderModelSpec(encoder)
        network.config.layer_norm_epsilon = config.get("layer_norm_eps", 1e-12)
        # It is given the tokens' numbers, but wants a name for each.
        network.register_vocabulary([str(number) for number in range(len(words))])
        network.config.unk_token = network.config.bos_token = network.config.eos_token = "0"
        return network

    def _positions(self, arrays: dict[str, Floats]) -> Floats:
        """What is added to a token's vector at each position."""
        # RoBERTa and its kin begin after the number of their padding token.
        first = 0 if self._config["model_type"] == "bert" else self._config.get("pad_token_id", 1) + 1
        positions = arrays["embeddings.position_embeddings.weight"][first:]
        # Every token is of the first segment, so that segment's vector is added here once and for all.
        return positions + arrays["embeddings.token_type_embeddings.weight"][0]
