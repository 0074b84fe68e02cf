// The dialog that corrects a source term: another spelling, or a longer or shorter stretch of its sentence.
import { element, fill, format } from "../dom.js";
import { byId, settings } from "./words.js";

const segmenter = new Intl.Segmenter(settings.source, { granularity: "word" });

/** A sentence, with the run of its words that is chosen. */
class Stretch {
  words = []; // the start and end of each, in `text`

  constructor({ before, match, after }) {
    this.text = before + match + after;
    this.#addWords(before, 0);
    this.first = this.words.length;
    this.#addWords(match, before.length);
    if (this.words.length === this.first) this.words.push([before.length, before.length + match.length]);
    this.last = this.words.length - 1;
    this.#addWords(after, before.length + match.length);
  }

  #addWords(text, offset) {
    for (const { segment, index, isWordLike } of segmenter.segment(text)) {
      // The segmenter leaves an elided article on its noun.
      for (const part of isWordLike ? segment.matchAll(/[^'’]+['’]?/g) : []) {
        const start = offset + index + part.index;
        this.words.push([start, start + part[0].length]);
      }
    }
  }

  get chosen() {
    return this.text.slice(this.words[this.first][0], this.words[this.last][1]);
  }

  moveStart(step) {
    this.first = Math.min(Math.max(this.first + step, 0), this.last);
  }

  moveEnd(step) {
    this.last = Math.min(Math.max(this.last + step, this.first), this.words.length - 1);
  }

  /** A word outside the stretch comes in, and one inside goes out, with those between it and the nearer end. */
  toggle(place) {
    if (place < this.first) this.first = place;
    else if (place > this.last) this.last = place;
    else if (place - this.first < this.last - place) this.moveStart(place + 1 - this.first);
    else this.moveEnd(place - 1 - this.last);
  }

  nodes() {
    const gap = (place) => this.text.slice(this.words[place - 1]?.[1] ?? 0, this.words[place]?.[0]);
    const word = (place) => element("span", { "data-word": place }, this.text.slice(...this.words[place]));
    const run = (start, end) => this.words.slice(start, end).flatMap((_, n) => [n ? gap(start + n) : "", word(start + n)]);
    const [first, end, count] = [this.first, this.last + 1, this.words.length];
    return [
      first > 0 && [gap(0), run(0, first)],
      gap(first),
      element("mark", {}, run(first, end)),
      gap(end),
      end < count && [run(end, count), gap(count)],
    ];
  }
}

/** Gives the function that opens the dialog on a term. `correct(term, text, isKept)` may throw what to tell the user. */
export function offerCorrection(correct) {
  const dialog = byId("correction");
  const form = dialog.querySelector("form");
  const { text, keep, send, cancel } = form.elements;
  let term, examples, shown, stretch;

  function drawSentence() {
    fill(byId("stretch"), stretch && [element("span", { lang: settings.source }, stretch.nodes()), element("cite", {}, examples[shown].document)]);
  }

  function showSentence(place) {
    shown = place;
    stretch = examples[place] && new Stretch(examples[place]);
    drawSentence();
  }

  function change(move) {
    move();
    text.value = stretch.chosen;
    text.focus();
    drawSentence();
  }

  text.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || !stretch || event.isComposing) return;
    event.preventDefault();
    change(() => (event.shiftKey ? stretch.moveStart(step) : stretch.moveEnd(step)));
  });
  byId("stretch").addEventListener("click", ({ target }) => {
    if (target.dataset.word) change(() => stretch.toggle(Number(target.dataset.word)));
  });
  byId("other-sentence").addEventListener("click", () => (showSentence((shown + 1) % examples.length), text.focus()));
  cancel.addEventListener("click", () => dialog.close());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (send.disabled) return;
    if (text.value.trim() === term.text) return dialog.close();
    const label = send.textContent;
    fill(send, gettext("Looking up…")).disabled = true;
    try {
      await correct(term, text.value.trim(), keep.checked);
      dialog.close();
    } catch (error) {
      fill(byId("correction-error"), error.message);
    }
    fill(send, label).disabled = false;
  });

  return (opened) => {
    term = opened;
    examples = term.concordance?.examples ?? [];
    form.reset();
    text.value = term.text;
    fill(byId("correction-error"));
    fill(byId("keep-original"), format(gettext("If these are other words, “%(text)s” is a term too"), term));
    keep.parentElement.hidden = term.status !== "open";
    byId("stretch-keys").hidden = !examples.length;
    byId("other-sentence").hidden = examples.length < 2;
    showSentence(0);
    dialog.showModal();
  };
}
