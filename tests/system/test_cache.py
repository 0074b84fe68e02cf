from tests.server import Process
from tests.system.test_commands import SIDES


def test_align_answers_the_same_with_and_without_its_cache(tmp_path, folder):
    bilex = Process(folder).command

    def align(terms, *options):
        (tmp_path / "terms").write_text(terms)
        files = ["--terms", tmp_path / "terms", "--output", tmp_path / "out"]
        assert bilex("align", *SIDES, "--no-encoder", *files, *options).returncode == 0
        return (tmp_path / "out").read_text()

    align("au cours du\ndans le sang\naprès le repas\nchez les patients\n")
    assert align("insuline\naprès le repas\n") == align("insuline\naprès le repas\n", "--no-cache")
