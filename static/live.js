// Parts of a page marked `data-live` are replaced from the server after a change, and while one says `data-poll`.
import { localTime } from "./dom.js";

const TICKS = "input[type=checkbox][name$='[]']";
const served = new Map();
let timer;
let latest = 0;

export async function refresh() {
  const turn = ++latest;
  const response = await fetch(location.href).catch(() => null);
  const html = response?.ok && !response.redirected && (await response.text());
  if (turn !== latest) return;
  if (html) {
    const fresh = new DOMParser().parseFromString(html, "text/html");
    const focused = document.activeElement;
    for (const part of document.querySelectorAll("[data-live]")) {
      const replacement = fresh.getElementById(part.id);
      if (!replacement || served.get(part.id) === replacement.outerHTML) continue;
      served.set(part.id, replacement.outerHTML);
      const hadFocus = part.contains(focused);
      replaceKeepingChoices(part, replacement);
      if (!hadFocus) continue;
      replacement.tabIndex = -1;
      (document.getElementById(focused.id) ?? replacement).focus({ preventScroll: true });
    }
  }
  settle();
}

/** What the user has ticked, opened and scrolled to stays as it is, though the rows around it may be new. */
function replaceKeepingChoices(part, replacement) {
  const tickOf = (box) => `${box.name} ${box.value}`;
  const ticked = new Set([...part.querySelectorAll(`${TICKS}:checked`)].map(tickOf));
  const opened = [...part.querySelectorAll("details[id][open]")];
  const scrolled = [...part.querySelectorAll(".scroll")].map((area) => area.scrollTop);
  part.replaceWith(replacement);
  for (const box of replacement.querySelectorAll(TICKS)) box.checked ||= ticked.has(tickOf(box));
  for (const { id } of opened) document.getElementById(id)?.setAttribute("open", "");
  replacement.querySelectorAll(".scroll").forEach((area, place) => (area.scrollTop = scrolled[place] ?? 0));
}

export function syncSelections() {
  for (const all of document.querySelectorAll("[data-all]")) all.checked = !all.form.querySelector(`${TICKS}:not(:checked)`);
  for (const actions of document.querySelectorAll("[data-needs-selection]")) {
    actions.disabled = !actions.form.querySelector(`${TICKS}:checked`);
  }
}

function settle() {
  for (const time of document.querySelectorAll("time[datetime]")) time.textContent = localTime(time.dateTime);
  syncSelections();
  clearTimeout(timer);
  if (document.querySelector("[data-poll]")) timer = setTimeout(refresh, 1000);
}

for (const part of document.querySelectorAll("[data-live]")) served.set(part.id, part.outerHTML);
settle();
