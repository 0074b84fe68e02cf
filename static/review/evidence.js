// The sentences in the evidence pane: of the term, of a candidate or its parts, and of the two together.
import { element, fill, format, sentence } from "../dom.js";
import { deprecatedBadge } from "./panes.js";
import { VARIANT_KINDS, byId, isEditable, settings } from "./words.js";

export const FIRST_SENTENCES = 5;
const FIRST_OF_A_PART = 2;
const VARIANTS_SHOWN = 4;
const REACH = 130; // characters on each side of a match

const lines = (found, lang) => element("ul", { class: "plain" }, found.examples.map((example) => element("li", {}, sentence(example, lang, REACH))));
const hasMore = (found) => found.total > found.examples.length;
const moreButton = (more) => element("button", { click: more }, gettext("More sentences"));

function drawConcordance(side, found, more) {
  const lang = settings[side];
  const box = byId(`${side}-examples`);
  if (!found) return fill(box, found === null && element("p", { class: "muted" }, gettext("This is not a term of the documents.")));
  const counted = ([text, count, kind], place) => [
    place ? ", " : "",
    element("span", { lang }, text),
    element("span", { class: "muted" }, ` ×${count}${kind ? ` (${VARIANT_KINDS[kind] ?? kind})` : ""}`),
  ];
  const line = (label, items) => items.length > 0 && element("p", { class: "small" }, element("b", {}, label), " ", items.map(counted));
  const further = found.variants.slice(VARIANTS_SHOWN);
  fill(
    box,
    element("h3", { lang }, found.text),
    line(gettext("Forms"), found.forms),
    line(gettext("Variant of"), found.base ? [found.base] : []),
    line(gettext("Variants"), found.variants.slice(0, VARIANTS_SHOWN)),
    further.length > 0 && element("details", { class: "small" }, element("summary", {}, gettext("More")), further.map(counted)),
    lines(found, lang),
    hasMore(found) && moreButton(more),
  );
}

/** For a candidate that the documents lack: the concordances of what they have of it. */
function drawParts(candidate, parts, more) {
  const lang = settings.target;
  const part = (found) => [
    element("p", { class: "small part" }, element("b", { lang }, found.text), element("span", { class: "muted" }, ` ×${found.frequency}`)),
    lines(found, lang),
  ];
  fill(
    byId("target-examples"),
    element("h3", { lang }, candidate.text),
    element("p", { class: "note small" }, parts.length ? gettext("The documents lack it, but have these parts of it.") : gettext("The documents lack it. Check it in another source.")),
    parts.map(part),
    parts.some(hasMore) && moreButton(more),
  );
}

function pairList(pairs) {
  const half = ({ pieces, document }, lang) =>
    element("div", {}, element("span", { lang }, pieces.map((piece, place) => (place % 2 ? element("mark", {}, piece) : piece))), element("cite", {}, document));
  const row = ({ source, target }) => element("li", { class: "halves" }, half(source, settings.source), half(target, settings.target));
  return element("ul", { class: "plain pairs" }, pairs.map(row));
}

function inPairs(together, total) {
  return format(ngettext("In %(together)s of %(total)s sentence pair", "In %(together)s of %(total)s sentence pairs", total), { together, total });
}

export class Evidence {
  #term = null;
  #selected = 0;
  #turn = 0;

  /** `more` asks for more sentences, and `accept` accepts a text. */
  constructor(details, { more, accept }) {
    Object.assign(this, { details, more, accept });
  }

  /** What is still being fetched is not drawn when it arrives. */
  forget() {
    this.#term = null;
    this.#turn++;
  }

  /** `count` is how many sentences to show. Those of the first candidate came with the term. */
  draw(term, selected, count) {
    const turn = ++this.#turn;
    const when = async (found, draw) => {
      const value = found instanceof Promise ? await found : found;
      if (turn === this.#turn) draw(value);
    };
    if (term !== this.#term) this.#drawTranslations(term);
    // An open translation would hide the evidence for the next candidate.
    else if (selected !== this.#selected) byId("translations").querySelector("[open]")?.removeAttribute("open");
    [this.#term, this.#selected] = [term, selected];
    const candidate = term.candidates[selected];
    const isFew = count === FIRST_SENTENCES;
    const concordance = (side, text, limit = count) => this.details.concordance(settings[side], text, limit);

    when(isFew ? term.concordance : concordance("source", term.original || term.text), (found) => drawConcordance("source", found, this.more));
    if (!candidate) {
      fill(byId("target-examples"));
    } else if (candidate.attested) {
      const loaded = isFew && selected === 0 && term.first_concordance;
      when(loaded || concordance("target", candidate.text), (found) => drawConcordance("target", found, this.more));
    } else {
      const limit = isFew ? FIRST_OF_A_PART : Math.ceil(count / candidate.parts.length);
      const parts = isFew && selected === 0 ? term.first_parts : Promise.all(candidate.parts.map((text) => concordance("target", text, limit)));
      when(parts, (found) => drawParts(candidate, found.filter(Boolean), this.more));
    }
    if (!candidate?.sentence_pairs) return void fill(byId("sentence-pairs"));
    const heading = element("h3", {}, inPairs(candidate.sentence_pairs, term.sentence_pairs));
    const pairs = selected === 0 ? term.first_sentence_pairs : this.details.sentencePairs(term, candidate.text);
    when(pairs, (found) => fill(byId("sentence-pairs"), heading, pairList(found)));
  }

  /** Each of several translations with its count. Opening one shows its sentence pairs. */
  #drawTranslations(term) {
    const translation = ({ text, sentence_pairs, deprecated }) => {
      const body = element("div");
      const load = async () => {
        const accept = isEditable && element("button", { click: () => this.accept(text) }, format(gettext("Accept “%(text)s”"), { text }));
        fill(body, pairList(await this.details.sentencePairs(term, text)), accept);
      };
      const summary = element("summary", {}, element("b", { lang: settings.target }, text), element("span", { class: "muted" }, ` ×${sentence_pairs}`), deprecatedBadge({ deprecated }));
      return element("details", { name: "translation", toggle: ({ target }) => target.open && load() }, summary, body);
    };
    const heading = element("h3", {}, term.inconsistent ? gettext("Translated in several ways") : gettext("Its translations in the sentence pairs"));
    fill(byId("translations"), term.translations.length > 1 && [heading, term.translations.map(translation)]);
  }
}
