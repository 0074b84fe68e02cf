"""What the lexicon forbids or deprecates is never proposed without a warning."""

from bilexweb.runs.models import RankedTerm


def enter(owner, base, source, **statuses):
    terms = [{"language": "en", "text": text, "status": status} for status, text in statuses.items()]
    return owner.post(f"{base}lexicon/", terms=[{"language": "fr", "text": source}, *terms])["id"]


def test_a_deprecated_translation_is_marked_wherever_it_is_proposed(owner, base):
    entry = enter(owner, base, "index glycémique", preferred="GI", deprecated="Glycaemic Index")
    RankedTerm.objects.filter(text="index glycémique").update(
        translations=[{"text": "glycaemic index", "sentence_pairs": 2}]
    )
    term = owner.term(base, "index glycémique")
    warning = "The lexicon forbids or deprecates this for “index glycémique”. It has “GI” instead."
    proposals = [
        term["candidates"],
        term["translations"],
        owner.get(f"terms/{term['id']}/candidates/")["results"],
        owner.get(f"{base}completions/", search="glycaemic")["results"],
    ]
    for listed in proposals:
        marked = {one["text"]: one["deprecated"] for one in listed if one["deprecated"]}
        assert marked == {"glycaemic index": {"entry": entry, "warning": warning}}
    owner.send("delete", f"entries/{entry}/")
    assert owner.term(base, "index glycémique")["candidates"][0]["deprecated"] is None


def test_another_inflection_is_marked_too(owner, base):
    enter(owner, base, "repas", deprecated="meals")
    marked = [one["text"] for one in owner.term(base, "repas")["candidates"] if one["deprecated"]]
    assert marked in (["meal"], ["meals"])
    assert owner.get(f"{base}completions/", search="meal")["results"][0]["deprecated"]


def test_bulk_accept_leaves_it_out_unless_the_terms_own_entry_allows_it(owner, base):
    before = owner.get(f"{base}bulk-accept/")
    ruled_out, still_right = before["results"][-2:]
    enter(owner, base, ruled_out["source"], deprecated=ruled_out["target"])
    enter(owner, base, "autre chose", deprecated=still_right["target"])
    enter(owner, base, still_right["source"], admitted=still_right["target"])
    after = owner.get(f"{base}bulk-accept/")
    assert ruled_out not in after["results"]
    assert after["deprecated"] == before["count"] - after["count"] - 1  # the other term is known by now
    chosen = [ruled_out["id"], still_right["id"]]
    assert owner.post(f"{base}bulk-accept/", candidates=chosen, unattested=True)["changed"] == 1
