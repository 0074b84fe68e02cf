// Drop zones. Each file is a request of its own, so that one bad file never fails its batch.
import { request, settled } from "./api.js";
import { element, fill, format } from "./dom.js";
import { refresh } from "./live.js";

const AT_ONCE = 3;
const PROBLEMS_SHOWN = 5;

async function filesIn(entry) {
  if (/^(\.|__MACOSX$|Thumbs\.db$|desktop\.ini$)/.test(entry.name)) return [];
  if (entry.isFile) return [await new Promise((resolve, reject) => entry.file(resolve, reject))];
  const reader = entry.createReader();
  const found = [];
  for (let batch; (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length; ) {
    found.push(...(await Promise.all(batch.map(filesIn))).flat());
  }
  return found;
}

function report(list, problems, style) {
  const lines = problems.map((problem) => element("li", { class: style }, problem));
  list.append(...lines.slice(0, PROBLEMS_SHOWN));
  if (lines.length <= PROBLEMS_SHOWN) return;
  const rest = element("ul", { class: "plain" }, lines.slice(PROBLEMS_SHOWN));
  list.append(element("li", {}, element("details", {}, element("summary", {}, gettext("More")), rest)));
}

/** Whether the file could be read. What there is to say about it goes into the zone's reports. */
async function sendOne(zone, file, onProgress) {
  const list = zone.querySelector(".reports");
  const body = new FormData();
  body.append("file", file);
  if (zone.dataset.language) body.append("language", zone.dataset.language);
  try {
    const { problems, result } = await settled(await request("POST", zone.dataset.upload, body, onProgress));
    if (result.resource && !result.duplicates) {
      const link = element("a", { href: `/resources/${result.resource}/` }, gettext("Check how it was read"));
      list.append(element("li", {}, `${file.name}: `, link));
    }
    if (result.sentence_pairs) {
      const line = ngettext("%(count)s sentence pair, on both sides", "%(count)s sentence pairs, on both sides", result.sentence_pairs);
      list.append(element("li", {}, `${file.name}: `, format(line, { count: result.sentence_pairs.toLocaleString(document.documentElement.lang) })));
    }
    if ("kept" in result) list.append(element("li", {}, `${file.name}: `, format(gettext("Kept: %(kept)s · Not terms: %(not_a_term)s · Comments: %(comments)s"), result)));
    report(list, problems, "note");
    return true;
  } catch (error) {
    const named = error.message.includes(file.name) ? error.message : `${file.name}: ${error.message}`;
    report(list, error.body?.problems?.length ? error.body.problems : [named], "error");
    return false;
  }
}

async function send(zone, chosen) {
  // A dictd index is only a companion of the dictionary that was chosen with it.
  const files = chosen.filter(({ name }) => !name.endsWith(".index") || !chosen.some((other) => other.name.startsWith(`${name.slice(0, -6)}.dict`)));
  const bar = element("progress", { max: files.length, value: 0, "aria-label": gettext("Progress") });
  const count = element("span");
  const line = element("li", { class: "row" }, bar, count);
  zone.querySelector(".reports").append(line);
  const shares = files.map(() => 0);
  let [read, refused] = [0, 0];
  const show = (place, share) => {
    shares[place] = share;
    bar.value = shares.reduce((sum, value) => sum + value);
    const progress = format(gettext("Files read: %(done)s of %(all)s"), { done: read, all: files.length });
    fill(count, progress, refused > 0 && [" · ", format(gettext("Refused: %(refused)s"), { refused })]);
  };
  const warn = (event) => event.preventDefault();
  addEventListener("beforeunload", warn);
  const queue = files.entries();
  await Promise.all(
    Array.from({ length: AT_ONCE }, async () => {
      for (const [place, file] of queue) {
        if (await sendOne(zone, file, (share) => show(place, 0.5 * share))) read++;
        else refused++;
        show(place, 1);
      }
    }),
  );
  removeEventListener("beforeunload", warn);
  await refresh();
  bar.remove();
}

for (const zone of document.querySelectorAll("[data-upload]")) {
  const [area, input] = [zone.querySelector(".drop"), zone.querySelector("input")];
  input.addEventListener("change", () => {
    send(zone, [...input.files]);
    input.value = "";
  });
  area.addEventListener("dragover", (event) => {
    event.preventDefault();
    area.classList.add("over");
  });
  area.addEventListener("dragleave", () => area.classList.remove("over"));
  area.addEventListener("drop", async (event) => {
    event.preventDefault();
    area.classList.remove("over");
    const dropped = [...event.dataTransfer.items].filter((item) => item.kind === "file").map((item) => {
      const entry = item.webkitGetAsEntry();
      return entry?.isDirectory ? filesIn(entry) : [item.getAsFile()];
    });
    send(zone, (await Promise.all(dropped)).flat());
  });
}
