"""Small encoders with random weights, in the layout of sentence-transformers, and what they should give."""

import json

import numpy as np
from safetensors.numpy import save_file
from scipy.special import erf, softmax

WORDS = ["<s>", "<pad>", "</s>", "<unk>", *"the blood sugar level is high low wind".split()]
WIDTH, HEADS, LAYERS = 32, 4, 2
_PROJECTIONS = ["self.query", "self.key", "self.value", "output.dense", "output.LayerNorm"]
_TOKENIZER = {
    "version": "1.0",
    "added_tokens": [],
    "pre_tokenizer": {"type": "WhitespaceSplit"},
    "post_processor": {"type": "BertProcessing", "cls": ["<s>", 0], "sep": ["</s>", 2]},
    "model": {"type": "WordLevel", "vocab": {word: number for number, word in enumerate(WORDS)}, "unk_token": "<unk>"},
}


class TinyModel:
    def __init__(self, family="bert", pooling="mean_tokens", has_dense=False, card="", seed=0):
        self.family, self.pooling, self.has_dense, self.card = family, pooling, has_dense, card
        shapes = {"embeddings.word_embeddings.weight": (len(WORDS), WIDTH)}
        shapes["embeddings.position_embeddings.weight"] = (130, WIDTH)
        shapes["embeddings.token_type_embeddings.weight"] = (2, WIDTH)
        parts = [f"attention.{name}" for name in _PROJECTIONS]
        parts += ["intermediate.dense", "output.dense", "output.LayerNorm"]
        layers = [f"encoder.layer.{number}.{part}" for number in range(LAYERS) for part in parts]
        for name in ("embeddings.LayerNorm", *layers, "linear"):
            shapes[f"{name}.weight"] = (WIDTH,) if "Norm" in name else (WIDTH, WIDTH)
            shapes[f"{name}.bias"] = (WIDTH,)
        random = np.random.default_rng(seed)
        self.arrays = {
            name: random.normal(name.endswith("Norm.weight"), 0.15, shape).astype("f4")
            for name, shape in shapes.items()
        }

    def save(self, folder):
        config = {"model_type": self.family, "hidden_act": "gelu", "layer_norm_eps": 1e-12, "pad_token_id": 1}
        steps = ["Transformer", "Pooling", *["Dense"] * self.has_dense]
        files = {
            "config.json": config | {"num_hidden_layers": LAYERS, "num_attention_heads": HEADS},
            "tokenizer.json": _TOKENIZER,
            "modules.json": [{"type": f"sentence_transformers.models.{step}", "path": step} for step in steps],
            "Pooling/config.json": {f"pooling_mode_{self.pooling}": True},
            "Dense/config.json": {"activation_function": "torch.nn.modules.activation.Tanh"},
        }
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(json.dumps(content))
        (folder / "README.md").write_text(self.card)
        save_file(self.arrays, folder / "model.safetensors")
        save_file(
            {name: self.arrays[name] for name in ("linear.weight", "linear.bias")}, folder / "Dense/model.safetensors"
        )
        return folder

    def vector(self, text):
        """The text's vector, by the papers' formulas and without quantising."""
        numbers = [0, *(WORDS.index(word) if word in WORDS else 3 for word in text.split()), 2]
        places = np.arange(len(numbers)) + (0 if self.family == "bert" else 2)
        states = self.arrays["embeddings.word_embeddings.weight"][numbers]
        states = states + self.arrays["embeddings.position_embeddings.weight"][places]
        states += self.arrays["embeddings.token_type_embeddings.weight"][0]
        states = self._norm(states, "embeddings.LayerNorm")
        for number in range(LAYERS):
            states = self._layer(states, f"encoder.layer.{number}")
        pooled = {"mean_tokens": states.mean(0), "max_tokens": states.max(0), "cls_token": states[0]}[self.pooling]
        if self.has_dense:
            pooled = np.tanh(self._linear(pooled, "linear"))
        return pooled / np.linalg.norm(pooled)

    def _layer(self, states, layer):
        *inputs, output, norm = (f"{layer}.attention.{name}" for name in _PROJECTIONS)
        query, key, value = (self._linear(states, name).reshape(len(states), HEADS, -1) for name in inputs)
        scores = np.einsum("qhd,khd->hqk", query, key) / np.sqrt(WIDTH / HEADS)
        mixed = np.einsum("hqk,khd->qhd", softmax(scores, axis=-1), value).reshape(states.shape)
        states = self._norm(states + self._linear(mixed, output), norm)
        inner = self._linear(states, f"{layer}.intermediate.dense")
        inner = inner * (1 + erf(inner / np.sqrt(2))) / 2
        return self._norm(states + self._linear(inner, f"{layer}.output.dense"), f"{layer}.output.LayerNorm")

    def _linear(self, states, name):
        return states @ self.arrays[f"{name}.weight"].T + self.arrays[f"{name}.bias"]

    def _norm(self, states, name):
        scaled = (states - states.mean(-1, keepdims=True)) / states.std(-1, keepdims=True)
        return scaled * self.arrays[f"{name}.weight"] + self.arrays[f"{name}.bias"]
