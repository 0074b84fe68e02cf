// Asks the server every two seconds what others have done and where they are. Each answer comes at once.
import { pause, request } from "../api.js";
import { projectUrl } from "../dom.js";
import { desk, details, draw, drawList, inTurn, list, outbox, refreshTerm, setStatus, syncWithRun } from "./desk.js";
import { settings } from "./words.js";

const EVERY = 2000; // milliseconds
let cursor = { change: settings.change, comment: settings.comment };
let run = Number(settings.run);

export async function followColleagues() {
  let wasCutOff = false;
  for (;;) {
    if (!document.hidden) {
      const isAnswered = await takeInNews().then(() => true, () => false);
      if (isAnswered) await inTurn(() => recover(wasCutOff));
      wasCutOff = !isAnswered;
    }
    await pause(EVERY);
  }
}

/** Loads what could not be loaded while the server was out of reach. */
function recover(wasCutOff) {
  if (desk.retry) return desk.retry();
  if (wasCutOff && desk.term) draw();
}

async function takeInNews() {
  const asked = performance.now();
  const news = await request("POST", `${projectUrl}activity/`, { ...cursor, term: list.current?.text ?? "" });
  const unsaved = outbox.termsSince(asked);
  const changed = new Set(news.terms.map(({ text }) => text));
  details.expire(changed);
  for (const { text, status } of news.terms) if (!unsaved.has(text)) setStatus(text, status);
  const hasMoved = JSON.stringify(news.colleagues) !== JSON.stringify(list.colleagues);
  list.colleagues = news.colleagues;
  if (changed.size || hasMoved) drawList();
  if (news.run !== run) await inTurn(() => syncWithRun().then(() => (run = news.run)));
  await inTurn(() => {}); // a term that is being opened may have been fetched before these changes
  if (changed.has(desk.term?.text)) await refreshTerm();
  // The status of a term with a decision on its way is asked for again.
  if (!news.terms.some(({ text }) => unsaved.has(text))) cursor = news.cursor;
}
