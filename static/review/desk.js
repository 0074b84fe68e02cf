// What the review page shows: the list, the open term and its selected candidate, and how they are loaded.
import { get } from "../api.js";
import { fill, format, projectUrl, toast } from "../dom.js";
import { decisionsOf, isOpen, isSettled, setDecisions } from "./decisions.js";
import { Details } from "./details.js";
import { Drafts } from "./drafts.js";
import { Evidence, FIRST_SENTENCES } from "./evidence.js";
import { TermList } from "./list.js";
import { Outbox, isPassing } from "./outbox.js";
import { drawNothing, drawTerm, isFolded } from "./panes.js";
import { byId, isEditable, isTermsOnly, settings } from "./words.js";

export const desk = {
  term: null,
  selected: -1, // -1 if no candidate is worth offering
  showsUnlikely: false,
  sentences: FIRST_SENTENCES,
  seen: [], // the term's decisions when it was opened; one that arrives later may have gone unnoticed
  everyTerm: new Map(), // the rows by their text, whether or not they pass the filters
  retry: null, // what could not be loaded, until the server is back
};

// Actions run one after another, so a quick key never lands on the term before.
let queue = Promise.resolve();
export const inTurn = (action) => (queue = queue.then(action).catch((error) => toast(error.message)));
export const focusWork = () => byId("work").focus();

/** Asks review.js for an action by its name, as a key would. */
function ask(name, argument) {
  focusWork();
  document.dispatchEvent(new CustomEvent("action", { detail: { name, argument } }));
}

export const filters = byId("filters");
export const outbox = new Outbox();
export const details = new Details(outbox);
export const list = new TermList(byId("terms"), (row, isOnFold) => (ask("open", row), isOnFold && ask("variants")));
const evidence = new Evidence(details, { more: () => ask("more"), accept: (text) => ask("accept_text", text) });
const draftsOf = (field) => new Drafts(field, inTurn, () => list.current?.text);
export const drafts = isEditable ? { translation: draftsOf(byId("typed").elements.target), comment: draftsOf(byId("comment").elements.text) } : {};

const chosenFilters = () => Object.fromEntries([...new FormData(filters)].filter(([, value]) => value.trim()));

/** The list's filters as the API takes them. */
export function filterQuery() {
  const { confidence = "-", ...query } = chosenFilters();
  const [min_confidence, max_confidence] = confidence.split("-");
  return { ...query, ...(min_confidence && { min_confidence }), ...(max_confidence && { max_confidence }) };
}

/** The rows that pass a query. A term whose decision the answer may not show yet keeps the status that it has here. */
async function fetchRows(query) {
  const asked = performance.now();
  const { results } = await get(`${projectUrl}terms/`, { page_size: 100_000, ...query });
  const unsaved = outbox.termsSince(asked);
  for (const row of results) if (unsaved.has(row.text)) row.status = desk.everyTerm.get(row.text)?.status ?? row.status;
  return results;
}

/** Says why there is nothing to show. If that may pass, `retry` runs when the server answers again. */
function fail(error, retry) {
  close();
  drawNothing(error.message);
  desk.retry = isPassing(error.status) ? retry : null;
}

/** Loads the rows that pass the filters, and opens the `wanted` term if it is among them. */
export async function loadList(wanted) {
  try {
    await loadRows(wanted);
  } catch (error) {
    fail(error, () => loadList(wanted));
  }
}

async function loadRows(wanted) {
  const query = filterQuery();
  const [rows, searched] = await Promise.all([fetchRows(query), query.search && fetchRows({ ...query, spelling: query.search })]);
  list.setRows(rows);
  if (Object.keys(query).every((name) => name === "ordering")) desk.everyTerm = new Map(rows.map((row) => [row.text, row]));
  else if (!desk.everyTerm.size) await syncWithRun();
  offerLookUp(searched && !searched.length && query.search);

  // A link may name a term in a spelling that it no longer has, or one that is no longer listed.
  const text = wanted && !desk.everyTerm.has(wanted) ? (await fetchRows({ spelling: wanted }))[0]?.text : wanted;
  if (wanted && !text) {
    await open(-1);
    offerLookUp(wanted);
    return drawNothing(format(gettext("“%(wanted)s” is not in the list. It is on the stop list, or the latest run left it out."), { wanted }));
  }
  const places = [list.placeOf(text), query.search ? 0 : list.rows.findIndex((row) => isOpen(row.status)), 0];
  await open(places.find((place) => place >= 0));
}

function offerLookUp(search) {
  if (!isEditable) return;
  Object.assign(fill(byId("look-up"), format(gettext("Look up “%(search)s” in the documents"), { search })), { hidden: !search, value: search });
}

/** Takes in the current run's ids, confidences and statuses. No row moves, comes or goes. */
export async function syncWithRun() {
  const rows = await fetchRows({});
  desk.everyTerm = new Map(rows.map((row) => [row.text, row]));
  const sameIds = new Map(rows.map((row) => [row.id, row])); // a respelled term keeps its id
  for (const row of list.rows) Object.assign(row, desk.everyTerm.get(row.text) ?? sameIds.get(row.id));
  details.expire();
  drawList();
}

function close() {
  Object.assign(desk, { term: null, retry: null });
  evidence.forget();
}

export async function open(place) {
  list.select(place);
  const row = list.current;
  history.replaceState(null, "", `?${new URLSearchParams({ ...chosenFilters(), ...(settings.ask && { ask: settings.ask }), ...(row && { term: row.text }) })}`);
  close();
  for (const draft of Object.values(drafts)) draft.show();
  if (!row) return drawNothing(gettext("No term matches.")), drawList();
  // A term is gone when newer runs have replaced its own.
  const again = (error) => (error.status === 404 ? syncWithRun().then(() => details.term(row)) : Promise.reject(error));
  const term = await details.term(row).catch(again).catch((error) => fail(error, () => open(list.place)));
  if (!term) return;
  Object.assign(desk, { term, selected: firstChoice(term), showsUnlikely: false, sentences: FIRST_SENTENCES, seen: decisionsOf(term) });
  draw();
  for (const next of [place + 1, ...list.openAfter(3)]) if (list.rows[next]) details.term(list.rows[next]).catch(() => {});
}

/** The candidate that Enter would accept: on a decided term the accepted one, and never a deprecated or unlikely one. */
export function firstChoice(term) {
  if (isTermsOnly) return -1;
  if (isSettled(term.status)) return term.candidates.findIndex(({ decision }) => decision?.verdict === "accepted");
  if (isEditable && term.no_good_candidate) return -1;
  return term.candidates.findIndex(({ decision, deprecated, plausible }) => plausible && !decision && !deprecated);
}

/** Selects the nearest candidate to this place. Reaching a folded one shows them all. */
export function select(place) {
  const { candidates } = desk.term;
  const nearest = Math.min(Math.max(place, 0), candidates.length - 1);
  if (nearest >= 0 && isFolded(desk, nearest)) desk.showsUnlikely = true;
  desk.selected = nearest;
  draw();
}

/** A term's id in the current run, as an update may have come since it was loaded. */
export const currentId = ({ text, id }) => desk.everyTerm.get(text)?.id ?? id;

/** Fetches the open term's decisions and comments again. Its candidates and the selection stay as they are. */
export async function refreshTerm() {
  const { term } = desk;
  if (!term) return;
  const asked = performance.now();
  const fresh = await get(`/api/v1/terms/${currentId(term)}/`);
  if (desk.term !== term) return;
  details.addUnsaved(fresh, asked);
  Object.assign(term, { comments: fresh.comments, entries: fresh.entries, known: fresh.known });
  setDecisions(term, decisionsOf(fresh));
  drawDecisions();
}

/** Takes in where one term stands on the server, without holding up the keys. */
export async function refreshRow(text) {
  details.expire(new Set([text]));
  if (desk.term?.text === text) return refreshTerm();
  for (const row of await fetchRows({ spelling: text })) setStatus(row.text, row.status);
  drawList();
}

export function setStatus(text, status) {
  for (const row of [desk.everyTerm.get(text), list.rows[list.placeOf(text)]]) if (row) row.status = status;
}

export function draw() {
  drawDecisions();
  evidence.draw(desk.term, desk.selected, desk.sentences);
}

/** All but the sentences, which the user may be reading. */
export function drawDecisions() {
  setStatus(desk.term.text, desk.term.status);
  drawList();
  const hadFocus = byId("work").contains(document.activeElement);
  drawTerm(desk, list.foldOf(list.current), ask);
  if (hadFocus && document.activeElement === document.body) focusWork();
}

/** The list with its count, the progress, and the colleagues who are on the open term. */
export function drawList() {
  list.draw();
  fill(byId("count"), format(gettext("Terms: %(count)s"), { count: list.rows.length }));
  const all = desk.everyTerm.size;
  const done = [...desk.everyTerm.values()].filter((row) => isSettled(row.status)).length;
  byId("progress").value = done / (all || 1);
  fill(byId("progress-text"), format(gettext("%(done)s of %(all)s decided"), { done, all }));
  const names = list.colleaguesOn(list.current);
  const here = names && format(gettext("Also on this term: %(names)s"), { names });
  if (byId("colleagues").textContent !== here) fill(byId("colleagues"), here); // or it would be announced again
}
