// The field for a translation that is not listed, completed from the target documents.
import { get } from "../api.js";
import { element, fill, projectUrl } from "../dom.js";
import { deprecatedBadge } from "./panes.js";
import { settings } from "./words.js";

/** `source` gives the term that is being translated. `accept` gets the text, and empties the field. */
export function completeTyping(form, source, accept) {
  const input = form.elements.target;
  const box = form.querySelector("[role=listbox]");
  let options = [];
  let chosen = -1;

  function show(found, place = -1) {
    [options, chosen] = [found, place];
    const option = ({ text, frequency, deprecated }, n) =>
      element(
        "li",
        { id: `completion-${n}`, role: "option", "aria-selected": String(n === chosen), mousedown: (event) => submit(event, text) },
        element("span", {}, element("span", { lang: settings.target }, text), deprecatedBadge({ deprecated })),
        element("span", { class: "muted small" }, `×${frequency}`),
      );
    fill(box, options.map(option)).hidden = !options.length;
    input.ariaExpanded = String(options.length > 0);
    if (chosen < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", `completion-${chosen}`);
  }

  function submit(event, text) {
    event.preventDefault();
    if (!text.trim()) return;
    show([]);
    accept(text.trim());
  }

  input.addEventListener("input", async () => {
    const search = input.value;
    const found = search.trim() ? await get(`${projectUrl}completions/`, { search, term: source() }).catch(() => null) : null;
    if (input.value === search && document.activeElement === input) show(found?.results ?? []);
  });
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || event.isComposing) return;
    event.preventDefault();
    show(options, Math.min(Math.max(chosen + step, -1), options.length - 1));
  });
  input.addEventListener("blur", () => show([]));
  form.addEventListener("submit", (event) => submit(event, options[chosen]?.text ?? input.value));
}
