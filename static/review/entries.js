// The termbase's entries that have a term: how one is shown, and the question which of them a translation joins.
import { element, fill, format } from "../dom.js";
import { byId, settings } from "./words.js";

/** An entry's terms, each after its language's name, and then its subject and definition. */
export function entryLine({ terms, about }) {
  const term = ({ language, language_name, text }, place) => [
    place > 0 && (language === terms[place - 1].language ? ", " : " · "),
    language !== terms[place - 1]?.language && element("span", { class: "muted" }, `${language_name} `),
    element("b", { lang: language }, text),
  ];
  return [terms.map(term), about && element("span", { class: "muted" }, ` — ${about}`)];
}

/** The id of the entry that the user chooses; null if there is nothing to ask, and undefined if they cancel. */
export function chooseEntry({ text, entries }, target) {
  const hasIt = ({ terms }) => terms.some((one) => one.language === settings.target && one.text === target);
  if (entries.length < 2 || entries.some(hasIt)) return null;
  const dialog = byId("which-entry");
  fill(byId("which-entry-title"), format(gettext("“%(text)s” has several entries. Which does “%(target)s” join?"), { text, target }));
  const choice = (entry, place) => element("button", { value: entry.id }, element("kbd", {}, place + 1), " ", entryLine(entry));
  const choices = fill(byId("entry-choices"), entries.map(choice)).children;
  dialog.onkeydown = (event) => {
    const chosen = choices[event.code.match(/(?<=^Digit|^Numpad)\d$/)?.[0] - 1];
    // The page's own keys must not see the digit, nor may a held Enter choose unseen.
    if (chosen || event.repeat) event.preventDefault(), event.stopPropagation();
    chosen?.click();
  };
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => (byId("work").focus(), resolve(Number(dialog.returnValue) || undefined))));
}
