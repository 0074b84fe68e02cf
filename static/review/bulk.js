// Accepting every first candidate above a confidence, after a preview.
import { get, request } from "../api.js";
import { element, fill, format, percent, projectUrl, toast } from "../dom.js";
import { unattestedBadge } from "./panes.js";
import { settings } from "./words.js";

export function offerBulkAccept(outbox, onAccepted) {
  const dialog = document.getElementById("bulk");
  const accept = document.getElementById("bulk-accept");
  const least = dialog.querySelector("[name=least]");
  const unattested = dialog.querySelector("[name=unattested]");
  const query = () => ({ confidence: least.value / 100, unattested: unattested.checked });
  const ticked = () => [...dialog.querySelectorAll("tbody input:checked")].map((box) => box.value);
  const count = () => {
    accept.disabled = !ticked().length;
    fill(accept, format(gettext("Accept %(count)s"), { count: ticked().length }));
  };

  async function preview() {
    const asked = query();
    accept.disabled = true;
    if (!least.validity.valid) return;
    const found = await get(`${projectUrl}bulk-accept/`, asked).catch((error) => toast(error.message));
    if (!found || JSON.stringify(query()) !== JSON.stringify(asked)) return;
    const row = ({ id, source, target, confidence, attested }) =>
      element(
        "tr",
        {},
        element("td", { class: "tick" }, element("input", { type: "checkbox", checked: "", value: id, "aria-label": source, change: count })),
        element("td", { lang: settings.source }, source),
        element("td", {}, element("span", { lang: settings.target }, target), !attested && [" ", unattestedBadge()]),
        element("td", { class: "number" }, percent(confidence)),
      );
    fill(dialog.querySelector("tbody"), found.results.map(row));
    const label = format(gettext("Include those that the documents lack (%(unattested)s)"), found);
    fill(document.getElementById("bulk-unattested"), label);
    fill(document.getElementById("bulk-deprecated"), found.deprecated > 0 && format(gettext("Left out, as the lexicon rules them out: %(deprecated)s."), found));
    unattested.parentElement.hidden = !found.unattested;
    count();
  }

  document.getElementById("bulk-open").addEventListener("click", async () => {
    await outbox.flush();
    unattested.checked = false;
    dialog.showModal();
    preview();
  });
  for (const field of [least, unattested]) field.addEventListener("input", preview);
  dialog.querySelector("form").addEventListener("submit", (event) => event.preventDefault());
  document.getElementById("bulk-close").addEventListener("click", () => dialog.close());
  accept.addEventListener("click", async () => {
    accept.disabled = true;
    const chosen = { candidates: ticked(), unattested: unattested.checked };
    const done = await request("POST", `${projectUrl}bulk-accept/`, chosen).catch((error) => toast(error.message));
    dialog.close();
    if (done) onAccepted(done);
  });
}
