"""The commands that fetch an encoder, against a hub that fails in each way."""

import json
import os
import resource
import subprocess

import pytest

from extraction.languages import get_tagger
from tests.fetching.conftest import COMMIT, kept
from tests.fetching.tiny import TinyModel
from tests.server import BILEX, SAMPLES, until

WEIGHTS = f"/makers/tiny/resolve/{COMMIT}/model.safetensors"


@pytest.fixture
def start(registry, tmp_path):
    """Starts a command for which only the encoder is missing."""
    folder = TinyModel().save(tmp_path / "tiny")
    names = [str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()]
    registry.files |= {f"/makers/tiny/resolve/{COMMIT}/{name}": (folder / name).read_bytes() for name in names}
    listing = {"id": "makers/tiny", "sha": COMMIT, "siblings": [{"rfilename": name} for name in names]}
    registry.files["/api/models/makers/tiny/revision/v2"] = json.dumps(listing).encode()
    environment = {name: value for name, value in os.environ.items() if name not in ("HF_TOKEN", "HF_HUB_OFFLINE")} | {
        "BILEX_CACHE_DIR": str(tmp_path / "cache"),
        "BILEX_ENCODER": "makers/tiny@v2",
        "BILEX_TAGGERS": str(get_tagger("en").folder.parent),
        "BILEX_CONDA_CHANNEL": registry.url,
        "HF_ENDPOINT": registry.url,
        "HF_HOME": str(tmp_path / "hub"),
        "DATABASE_URL": "postgres:///unused",
        "CELERY_BROKER_URL": "redis:///unused",
    }
    started = []

    def start(*arguments, limit=None, **variables):
        def set_limit():
            if limit:
                resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

        command = [*BILEX, *(arguments or ["install"])]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        started.append(subprocess.Popen(command, env=environment | variables, preexec_fn=set_limit, **pipes))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()
        process.stdout.close()


def output(process, status=0):
    printed, _ = process.communicate()
    assert process.returncode == status, printed
    assert "Traceback" not in printed
    return printed


def test_it_is_fetched_once_and_then_nothing_is_asked(start, registry, tmp_path):
    printed = output(start())
    assert "Fetching makers/tiny (1 MB): 100%" in printed
    assert f"Encoder makers/tiny: {tmp_path}/cache/encoders/tiny-" in printed
    assert not list((tmp_path / "cache").rglob("*.safetensors"))
    registry.requests.clear()
    assert "Fetching" not in output(start())
    assert registry.requests == []


@pytest.mark.parametrize(
    ("fault", "path", "message"),
    [
        ("cut", WEIGHTS, "makers/tiny could not be fetched"),
        ("damage", WEIGHTS, "makers/tiny/model.safetensors has the wrong digest"),
        ("damage", WEIGHTS.replace("model.safetensors", "tokenizer.json"), "tokenizer.json has the wrong digest"),
    ],
)
def test_a_bad_download_leaves_nothing(start, registry, tmp_path, fault, path, message):
    registry.faults[path] = fault
    assert message in output(start(), 1)
    assert kept(tmp_path / "cache") == []


def test_no_room_leaves_nothing(start, tmp_path):
    assert f"makers/tiny cannot be kept in {tmp_path}/cache: File too large" in output(start(limit=20_000), 1)
    assert kept(tmp_path / "cache") == []


def test_what_a_killed_process_left_is_not_taken_for_a_model(start, registry):
    registry.faults[WEIGHTS] = "stall"
    killed = start()
    until(registry.has_stalled.is_set)
    killed.kill()
    registry.faults.clear()
    assert "100%" in output(start())
    assert registry.downloads(WEIGHTS) == 2


def test_two_processes_at_once_fetch_it_once(start, registry):
    registry.faults[WEIGHTS] = "stall"
    first = start()
    until(registry.has_stalled.is_set)
    second = start()
    assert any("Waiting for another process" in line for line in second.stdout)
    registry.may_go_on.set()
    assert "Encoder makers/tiny: /" in output(first)
    assert "Encoder makers/tiny: /" in output(second)
    assert registry.downloads(WEIGHTS) == 1


def test_a_model_that_the_hub_lacks_is_named(start):
    assert "no model makers/other at the revision main" in output(start(BILEX_ENCODER="makers/other"), 1)


@pytest.mark.parametrize("is_offline", [False, True])
def test_terms_fetches_it_or_goes_on_without(start, tmp_path, is_offline):
    text = SAMPLES / "fr" / "popular-hypoglycemie.txt"
    arguments = ["terms", text, "--lang", "fr", "--no-cache", "--output", tmp_path / "terms"]
    printed = output(start(*arguments, HF_HUB_OFFLINE=str(int(is_offline))))
    assert ("Going on without the encoder" in printed) == is_offline
    assert len(kept(tmp_path / "cache")) == (not is_offline)
    assert "hypoglycémie" in (tmp_path / "terms").read_text()


def test_a_tagger_that_cannot_be_had_stops_only_what_needs_it(start, tmp_path):
    printed = output(start(BILEX_TAGGERS=""), 1)
    assert "English tagger: missing. en_core_web_sm-3.8.0 could not be fetched" in printed
    assert "Encoder makers/tiny: /" in printed
    arguments = ["terms", SAMPLES / "en", "--lang", "en", "--output", tmp_path / "terms"]
    assert "run: bilex install" in output(start(*arguments, BILEX_TAGGERS=""), 1)
