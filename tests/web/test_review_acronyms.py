"""An acronym and its full form share one entry. The sentences are model-written."""

from itertools import permutations

from tests.web.test_review import decide

FRENCH = """Le centre de gravité (CG) du voilier est bas. Le lest abaisse le centre de gravité (CG).
Le CG remonte quand on monte au mât. Le CG est sous le pont. La carte générale (CG) montre le port.
Le marin lit la carte générale."""
ENGLISH = "The centre of gravity (COG) of the yacht is low. The ballast lowers the COG."
FULL, SHORT = ("centre de gravité", "centre of gravity"), ("CG", "COG")
JOINED = [[(FULL[0], "preferred"), (SHORT[0], "admitted"), (FULL[1], "preferred"), (SHORT[1], "admitted")]]


def sailing(owner):
    base = owner.new_project()
    for language, text in (("fr", FRENCH), ("en", ENGLISH)):
        owner.upload(f"{base}documents/", f"{language}.txt", text, language=language)
    assert owner.run(base, encoder=False, method="cognate")["status"] == "done"
    return base


def alone(pair):
    return [[(text, "preferred") for text in pair]]


def test_they_join_in_either_order_and_part_in_either_order(owner):
    base = sailing(owner)
    texts = [row["text"] for row in owner.get(f"{base}terms/")["results"]]
    assert texts[texts.index(FULL[0]) + 1] == SHORT[0]
    for accepted in permutations([FULL, SHORT]):
        for leaving, staying in permutations([FULL, SHORT]):
            batches = {pair: decide(owner, base, *pair, "accepted")["batch"] for pair in accepted}
            assert owner.pairs(base) == JOINED
            rejection = decide(owner, base, *leaving, "rejected")["batch"]
            assert owner.pairs(base) == alone(staying)
            owner.post(f"{base}undo/", batch=rejection)
            assert owner.pairs(base) == JOINED
            owner.post(f"{base}undo/", batch=batches[leaving])
            assert owner.pairs(base) == alone(staying)
            owner.post(f"{base}undo/", batch=batches[staying])
            assert owner.pairs(base) == []


def test_they_join_in_a_bulk_accept(owner):
    base = sailing(owner)
    for order in permutations([FULL, SHORT]):
        done = owner.post(f"{base}bulk-accept/", pairs=[{"source": one, "target": other} for one, other in order])
        assert owner.pairs(base) == JOINED
        owner.post(f"{base}undo/", batch=done["batch"])
        assert owner.pairs(base) == []


def test_an_imported_entry_is_joined_and_left_as_it_was(owner):
    base = sailing(owner)
    for imported, accepted in permutations([FULL, SHORT]):
        owner.upload(f"{base}lexicon/import/", "own.csv", f"fr,en\n{','.join(imported)}\n")
        before = owner.pairs(base)
        batch = decide(owner, base, *accepted, "accepted")["batch"]
        (entry,) = owner.pairs(base)
        assert {text for text, _ in entry} == {*FULL, *SHORT}
        assert (SHORT[0], "preferred") not in entry
        owner.post(f"{base}undo/", batch=batch)
        assert owner.pairs(base) == before
        owner.send("delete", f"entries/{owner.get(f'{base}lexicon/')['results'][0]['id']}/")


def test_another_term_with_the_same_initials_keeps_its_own_entry(owner):
    base = sailing(owner)
    decide(owner, base, *SHORT, "accepted")
    decide(owner, base, "carte générale", "general chart", "accepted")
    assert len(owner.pairs(base)) == 2
