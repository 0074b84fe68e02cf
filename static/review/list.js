// The term list. Only the rows in view exist in the page, so that its length does not matter.
import { element, fill, percent } from "../dom.js";
import { VERDICTS, settings } from "./words.js";

const ROW_HEIGHT = 28;
const MARGIN = 15;
const MARKS = { open: "", accepted: "✓", not_a_term: "✕", no_equivalent: "∅", later: "…" };

export class TermList {
  rows = [];
  place = -1;

  constructor(box, onPick) {
    this.box = box;
    box.addEventListener("scroll", () => this.draw());
    addEventListener("resize", () => this.draw());
    box.addEventListener("click", ({ target }) => {
      const row = target.closest("[data-place]");
      if (row) onPick(Number(row.dataset.place));
    });
  }

  get current() {
    return this.rows[this.place];
  }

  select(place) {
    this.place = place;
    this.draw();
    const top = place * ROW_HEIGHT;
    const lookAhead = Math.min(4 * ROW_HEIGHT, this.box.clientHeight / 2);
    this.box.scrollTop = Math.min(Math.max(this.box.scrollTop, top + ROW_HEIGHT + lookAhead - this.box.clientHeight), top);
    this.draw();
  }

  placeOf(text) {
    return this.rows.findIndex((row) => row.text === text);
  }

  /** Puts a row after the current one, and takes it from wherever it was. */
  insert(row) {
    const current = this.current;
    this.rows = this.rows.filter((other) => other.text !== row.text);
    this.place = this.rows.indexOf(current);
    this.rows.splice(this.place + 1, 0, row);
  }

  /** The places of the next open terms. */
  openAfter(count) {
    const places = [];
    for (let place = this.place + 1; place < this.rows.length && places.length < count; place++) {
      if (this.rows[place].status === "open") places.push(place);
    }
    return places;
  }

  draw() {
    const first = Math.min(Math.max(Math.floor(this.box.scrollTop / ROW_HEIGHT) - MARGIN, 0), this.rows.length);
    const end = Math.min(first + Math.ceil(this.box.clientHeight / ROW_HEIGHT) + 2 * MARGIN, this.rows.length);
    const sheet = element("div", { role: "presentation" }, this.rows.slice(first, end).map((row, n) => this.#option(row, first + n)));
    sheet.style.padding = `${first * ROW_HEIGHT}px 0 ${(this.rows.length - end) * ROW_HEIGHT}px`;
    fill(this.box, sheet);
    if (first <= this.place && this.place < end) this.box.setAttribute("aria-activedescendant", `term-${this.place}`);
    else this.box.removeAttribute("aria-activedescendant");
  }

  /** Under a filter or in another order, a variant may stand anywhere. */
  #followsBase({ variant_of }, place) {
    while (variant_of && this.rows[--place]) {
      if (this.rows[place].text === variant_of) return true;
      if (!this.rows[place].variant_of) break;
    }
    return false;
  }

  #option(row, place) {
    const attributes = {
      id: `term-${place}`,
      role: "option",
      class: this.#followsBase(row, place) ? `${row.status} variant` : row.status,
      "data-place": place,
      "aria-selected": String(place === this.place),
      "aria-posinset": place + 1,
      "aria-setsize": this.rows.length,
    };
    return element(
      "div",
      attributes,
      element("span", { class: "mark", role: "img", "aria-label": VERDICTS[row.status], title: VERDICTS[row.status] }, MARKS[row.status]),
      element("span", { class: "grow", lang: settings.source }, row.text),
      element("span", { class: "muted small" }, row.confidence === null ? row.frequency : percent(row.confidence)),
    );
  }
}
