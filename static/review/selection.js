// Saying of many open terms at once that they are terms, or are not.
import { request } from "../api.js";
import { element, fill, projectUrl, toast } from "../dom.js";
import { byId, settings } from "./words.js";

export function offerSelection(outbox, list, onDecided) {
  const dialog = byId("selection");
  const buttons = [...dialog.querySelectorAll("button[value]")];
  const boxes = () => [...dialog.querySelectorAll("tbody input")];
  const ticked = () => boxes().filter((box) => box.checked).map((box) => box.value);
  const enable = (isOn) => buttons.forEach((button) => (button.disabled = !isOn));
  let lastClicked = 0;

  function tick({ target, shiftKey }, place) {
    if (shiftKey) for (const box of boxes().slice(Math.min(place, lastClicked), Math.max(place, lastClicked) + 1)) box.checked = target.checked;
    lastClicked = place;
  }

  const row = ({ text, frequency }, place) =>
    element(
      "tr",
      {},
      element("td", { class: "tick" }, element("input", { type: "checkbox", value: text, "aria-label": text, click: (event) => tick(event, place) })),
      element("td", { lang: settings.source }, text),
      element("td", { class: "number" }, frequency),
    );

  async function send(verdict) {
    enable(false);
    await outbox.flush();
    const done = await request("POST", `${projectUrl}bulk-verdict/`, { terms: ticked(), verdict }).catch((error) => toast(error.message));
    if (!done) return enable(true);
    dialog.close();
    onDecided(done, gettext("Decided: %(changed)s. U takes them all back."));
  }

  byId("selection-open").addEventListener("click", () => {
    fill(dialog.querySelector("tbody"), list.rows.filter(({ status }) => status === "open").map(row));
    [byId("selection-all").checked, lastClicked] = [false, 0];
    enable(false);
    dialog.showModal();
  });
  byId("selection-all").addEventListener("click", ({ target }) => boxes().forEach((box) => (box.checked = target.checked)));
  dialog.addEventListener("change", () => enable(ticked().length > 0));
  for (const button of buttons) button.addEventListener("click", () => send(button.value));
  byId("selection-close").addEventListener("click", () => dialog.close());
}
