// Parts of a page marked `data-live` are replaced from the server after a change, and while one says `data-poll`.
import { localTime } from "./dom.js";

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
      part.replaceWith(replacement);
      if (!hadFocus) continue;
      replacement.tabIndex = -1;
      (document.getElementById(focused.id) ?? replacement).focus({ preventScroll: true });
    }
  }
  settle();
}

export function syncSelections() {
  for (const actions of document.querySelectorAll("[data-needs-selection]")) {
    actions.disabled = !actions.form.querySelector("input[name$='[]']:checked");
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
