// Accepting every first candidate above a confidence, after a preview.
import { get, request } from "../api.js";
import { element, fill, format, percent, projectUrl, toast } from "../dom.js";
import { settings } from "./words.js";

export function offerBulkAccept(outbox, onAccepted) {
  const dialog = document.getElementById("bulk");
  const accept = document.getElementById("bulk-accept");
  const least = dialog.querySelector("[name=least]");
  const ticked = () => [...dialog.querySelectorAll("tbody input:checked")].map((box) => box.value);
  const count = () => {
    accept.disabled = !ticked().length;
    fill(accept, format(gettext("Accept %(count)s"), { count: ticked().length }));
  };

  async function preview() {
    const asked = least.value;
    accept.disabled = true;
    if (!least.validity.valid) return;
    const found = await get(`${projectUrl}bulk-accept/`, { confidence: asked / 100 }).catch((error) => toast(error.message));
    if (!found || least.value !== asked) return;
    const row = ({ id, source, target, confidence }) =>
      element(
        "tr",
        {},
        element("td", { class: "tick" }, element("input", { type: "checkbox", checked: "", value: id, "aria-label": source, change: count })),
        element("td", { lang: settings.source }, source),
        element("td", { lang: settings.target }, target),
        element("td", { class: "number" }, percent(confidence)),
      );
    fill(dialog.querySelector("tbody"), found.results.map(row));
    count();
  }

  document.getElementById("bulk-open").addEventListener("click", async () => {
    await outbox.flush();
    dialog.showModal();
    preview();
  });
  least.addEventListener("input", preview);
  dialog.querySelector("form").addEventListener("submit", (event) => event.preventDefault());
  document.getElementById("bulk-close").addEventListener("click", () => dialog.close());
  accept.addEventListener("click", async () => {
    accept.disabled = true;
    const done = await request("POST", `${projectUrl}bulk-accept/`, { candidates: ticked() }).catch((error) => toast(error.message));
    dialog.close();
    if (done) onAccepted(done);
  });
}
