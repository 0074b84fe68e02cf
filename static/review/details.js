// Terms and their sentences, fetched ahead and kept, with the decisions that are still on their way laid over them.
import { get } from "../api.js";
import { projectUrl } from "../dom.js";
import { apply } from "./decisions.js";

const FRESH_FOR = 60_000;

export class Details {
  #terms = new Map();
  #sentences = new Map();

  constructor(outbox) {
    this.outbox = outbox;
  }

  /** If the server cannot be reached, a term that was loaded before is better than none. */
  term({ id, text }) {
    const known = this.#terms.get(id);
    const asked = performance.now();
    if (known && asked - known.asked < FRESH_FOR) return known.term;
    const term = get(`/api/v1/terms/${id}/`).then(
      (found) => this.addUnsaved(found, asked),
      (error) => {
        if (known && !error.status) return known.term;
        throw error;
      },
    );
    term.catch(() => this.#terms.delete(id));
    this.#terms.set(id, { asked, text, term });
    return term;
  }

  /** Lays over a term the decisions that it may lack, as it was `asked` for before they were saved. */
  addUnsaved(term, asked) {
    for (const effect of this.outbox.effectsSince(asked)) if (effect.term === term.text) apply(term, effect);
    return term;
  }

  /** The terms with these texts, or all, are fetched again when they are next wanted. */
  expire(texts) {
    for (const known of this.#terms.values()) if (!texts || texts.has(known.text)) known.asked = -Infinity;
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
