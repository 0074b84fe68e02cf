// Accepting every first candidate above a confidence, after a preview.
import { get, request } from "../api.js";
import { element, fill, format, percent, projectUrl, toast } from "../dom.js";
import { unattestedBadge } from "./panes.js";
import { byId, settings } from "./words.js";

/** `filters` gives those of the term list, which the preview follows. */
export function offerBulkAccept(outbox, filters, onAccepted) {
  const dialog = byId("bulk");
  const accept = byId("bulk-accept");
  const least = dialog.querySelector("[name=least]");
  const unattested = dialog.querySelector("[name=unattested]");
  const query = () => ({ ...filters(), confidence: least.value / 100, unattested: unattested.checked });
  const unticked = new Set(); // pairs stay so through any other threshold or filter
  const nameOf = ({ source, target }) => `${source}\t${target}`;
  let shown = [];
  let isSending = false;
  const ticked = () => shown.filter((pair) => !unticked.has(nameOf(pair)));
  const count = () => {
    accept.disabled = isSending || !ticked().length;
    fill(accept, format(gettext("Accept %(count)s"), { count: ticked().length }));
  };

  function row(pair) {
    const { source, target, confidence, attested } = pair;
    const change = (event) => (event.target.checked ? unticked.delete(nameOf(pair)) : unticked.add(nameOf(pair)), count());
    return element(
      "tr",
      {},
      element("td", { class: "tick" }, element("input", { type: "checkbox", checked: !unticked.has(nameOf(pair)) && "", "aria-label": source, change })),
      element("td", { lang: settings.source }, source),
      element("td", {}, element("span", { lang: settings.target }, target), !attested && [" ", unattestedBadge()]),
      element("td", { class: "number" }, percent(confidence)),
    );
  }

  async function preview() {
    const asked = query();
    accept.disabled = true;
    if (!least.validity.valid) return;
    const found = await get(`${projectUrl}bulk-accept/`, asked).catch((error) => toast(error.message));
    if (!found || JSON.stringify(query()) !== JSON.stringify(asked)) return;
    shown = found.results;
    fill(dialog.querySelector("tbody"), shown.map(row));
    const label = format(gettext("Include those that the documents lack (%(unattested)s)"), found);
    fill(byId("bulk-unattested"), label);
    fill(byId("bulk-ambiguous"), found.ambiguous > 0 && format(gettext("Left out, as each could join several entries: %(ambiguous)s."), found));
    fill(byId("bulk-deprecated"), found.deprecated > 0 && format(gettext("Left out, as the lexicon rules them out: %(deprecated)s."), found));
    unattested.parentElement.hidden = !found.unattested;
    count();
  }

  byId("bulk-open").addEventListener("click", async () => {
    await outbox.flush();
    unattested.checked = false;
    shown = [];
    fill(dialog.querySelector("tbody"));
    byId("bulk-filtered").hidden = Object.keys(filters()).every((name) => name === "ordering");
    dialog.showModal();
    preview();
  });
  for (const field of [least, unattested]) field.addEventListener("input", preview);
  dialog.querySelector("form").addEventListener("submit", (event) => event.preventDefault());
  byId("bulk-close").addEventListener("click", () => dialog.close());
  accept.addEventListener("click", async () => {
    isSending = accept.disabled = true;
    // By their words, since ids end with their run.
    const pairs = ticked().map(({ source, target }) => ({ source, target }));
    const done = await request("POST", `${projectUrl}bulk-accept/`, { pairs }).catch((error) => toast(error.message));
    isSending = false;
    dialog.close();
    if (done) onAccepted(done);
  });
}
