// The term list. Only the rows in view exist in the page, so that its length does not matter.
// Each term has a row at its own place. Unfolding a term brings its variants' rows under it.
import { element, fill, format, percent } from "../dom.js";
import { isOpen } from "./decisions.js";
import { VERDICTS, settings } from "./words.js";

const ROW_HEIGHT = 28;
const MARGIN = 15;
const MARKS = { open: "", accepted: "✓", not_a_term: "✕", no_equivalent: "∅", later: "…", kept: "+", known: "≡" };

/** The rows in groups: a term, with the acronym or variants that already follow it. */
function grouped(rows) {
  const groups = [];
  for (const row of rows) {
    if (row.variant_of && groups.at(-1)?.some(({ text }) => text === row.variant_of)) groups.at(-1).push(row);
    else groups.push([row]);
  }
  return groups;
}

export class TermList {
  rows = []; // as they are shown
  place = -1;
  colleagues = []; // the `user` and `term` of each
  #listed = []; // the rows in the server's order
  #variants = new Map(); // by a base's row, the groups of its variants that stand elsewhere
  #unfolded = null; // the row of the one base whose variants are under it
  #indented = new Set();

  /** `onPick` gets a row that is clicked, and whether the click was on its count of variants. */
  constructor(box, onPick) {
    this.box = box;
    box.addEventListener("scroll", () => this.draw());
    addEventListener("resize", () => this.draw());
    box.addEventListener("click", ({ target, detail: clicks }) => {
      const row = target.closest("[data-place]");
      if (row && clicks < 2) onPick(this.rows[row.dataset.place], target.matches(".fold"));
    });
  }

  get current() {
    return this.rows[this.place];
  }

  /** The current row stays so, if it is among these. */
  setRows(rows, current = this.current) {
    const groups = grouped(rows);
    const byText = new Map(rows.map((row) => [row.text, row]));
    this.#listed = rows;
    this.#variants = new Map();
    for (const group of groups) {
      const base = byText.get(group[0].variant_of);
      if (!base || group.includes(base)) continue;
      if (!this.#variants.has(base)) this.#variants.set(base, []);
      this.#variants.get(base).push(group);
    }
    const moved = this.#variants.get(this.#unfolded) ?? [];
    const staying = groups.filter((group) => !moved.includes(group));
    this.rows = staying.flatMap((group) => (group.includes(this.#unfolded) ? [...group, ...moved.flat()] : group));
    this.#indented = new Set([...groups.flatMap((group) => group.slice(1)), ...moved.flat()]);
    this.place = this.rows.indexOf(current);
  }

  /** The `count` of the variants that the row can unfold and whether it `isOpen`, or nothing. */
  foldOf(row) {
    return this.#variants.has(row) && { count: this.#variants.get(row).length, isOpen: row === this.#unfolded };
  }

  /** Unfolds or folds the current row's variants. On one of those, it folds them and goes back to their base. */
  toggleFold() {
    const isUnder = this.#variants.get(this.#unfolded)?.flat().includes(this.current);
    const base = isUnder ? this.#unfolded : this.current;
    if (!this.#variants.has(base)) return;
    this.#unfolded = base === this.#unfolded ? null : base;
    this.setRows(this.#listed, base);
    this.select(this.place);
  }

  /** Their names, or an empty text. */
  colleaguesOn(row) {
    return this.colleagues.filter(({ term }) => term === row?.text).map(({ user }) => user).join(", ");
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
    const rows = this.#listed.filter((other) => other.text !== row.text);
    this.setRows(rows.toSpliced(rows.indexOf(this.current) + 1, 0, row));
  }

  remove(text) {
    this.setRows(this.#listed.filter((row) => row.text !== text));
  }

  /** The places of the next open terms. */
  openAfter(count) {
    const places = [];
    for (let place = this.place + 1; place < this.rows.length && places.length < count; place++) {
      if (isOpen(this.rows[place].status)) places.push(place);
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

  #option(row, place) {
    const [fold, names] = [this.foldOf(row), this.colleaguesOn(row)];
    const attributes = {
      id: `term-${place}`,
      role: "option",
      class: [row.status, row.status === "kept" && isOpen(row.status) && "open", this.#indented.has(row) && "variant"].filter(Boolean).join(" "),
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
      names && element("span", { class: "badge warning", role: "img", "aria-label": names, title: names }, [...names].slice(0, 2).join("")),
      fold && element("span", { class: "fold muted small", title: format(ngettext("%(count)s variant", "%(count)s variants", fold.count), fold) }, `${fold.isOpen ? "▾" : "▸"}${fold.count}`),
      element("span", { class: "muted small figure" }, row.confidence === null ? row.frequency : percent(row.confidence)),
    );
  }
}
