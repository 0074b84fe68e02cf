// Terms and their sentences, fetched ahead and kept, with the decisions that are still on their way laid over them.
import { get } from "../api.js";
import { projectUrl } from "../dom.js";
import { squash } from "./words.js";

const FRESH_FOR = 60_000;
const STATUSES = ["accepted", "not_a_term", "no_equivalent", "later"];

export function candidateFor(term, target) {
  const key = squash(target);
  return term.candidates.find(({ text, decision }) => squash(text) === key || (decision && squash(decision.target) === key));
}

/** The term as its entry has it, so that another translation joins that entry even after a respelling. */
export function acceptedSource(term) {
  const decisions = [...term.candidates.map((one) => one.decision), ...term.other_decisions];
  return decisions.find((one) => one?.verdict === "accepted")?.source;
}

export function decisionOn(term, target) {
  return candidateFor(term, target)?.decision ?? term.other_decisions.find((other) => squash(other.target) === squash(target));
}

/** `effect.verdict` is null to take a decision back. */
export function apply(term, effect) {
  const decision = effect.verdict ? effect : null;
  const candidate = candidateFor(term, effect.target);
  if (candidate) candidate.decision = decision;
  term.other_decisions = term.other_decisions.filter((other) => squash(other.target) !== squash(effect.target));
  if (decision && !candidate) term.other_decisions.push(decision);
  const verdicts = [...term.candidates.map((one) => one.decision), ...term.other_decisions].map((one) => one?.verdict);
  term.status = STATUSES.find((status) => verdicts.includes(status)) ?? "open";
}

export class Details {
  #terms = new Map();
  #sentences = new Map();

  constructor(outbox) {
    this.outbox = outbox;
  }

  /** If the server cannot be reached, a term that was loaded before is better than none. */
  term(id) {
    const known = this.#terms.get(id);
    const asked = performance.now();
    if (known && asked - known.asked < FRESH_FOR) return known.term;
    const term = get(`/api/v1/terms/${id}/`).then(
      (found) => {
        for (const effect of this.outbox.effectsSince(asked)) if (effect.term === found.text) apply(found, effect);
        return found;
      },
      (error) => {
        if (known && !error.status) return known.term;
        this.#terms.delete(id);
        throw error;
      },
    );
    this.#terms.set(id, { asked, term });
    return term;
  }

  forget() {
    this.#terms.clear();
  }

  concordance(language, text, limit) {
    return this.#kept(`${projectUrl}concordance/`, { language, text, limit });
  }

  async sentencePairs(term, target) {
    return (await this.#kept(`/api/v1/terms/${term.id}/sentence-pairs/`, { target }))?.results ?? [];
  }

  /** Gives null for what the server lacks, and undefined after a failure, which is not kept. */
  #kept(url, query) {
    const key = JSON.stringify([url, query]);
    if (!this.#sentences.has(key)) {
      const lacking = (error) => (error.status === 404 ? null : void this.#sentences.delete(key));
      this.#sentences.set(key, get(url, query).catch(lacking));
    }
    return this.#sentences.get(key);
  }
}
