// The review page: what is selected, and what each action does.
import { get, pause, request, settled } from "../api.js";
import { fill, format, projectUrl, toast } from "../dom.js";
import { offerBulkAccept } from "./bulk.js";
import { offerCorrection } from "./correction.js";
import { Details, acceptedSource, apply, decisionOn } from "./details.js";
import { Evidence, FIRST_SENTENCES } from "./evidence.js";
import { listenToKeys } from "./keys.js";
import { TermList } from "./list.js";
import { Offers } from "./offers.js";
import { Outbox, newId } from "./outbox.js";
import { drawNothing, drawSaving, drawTerm } from "./panes.js";
import { completeTyping } from "./typed.js";
import { isEditable, squash } from "./words.js";

const byId = (id) => document.getElementById(id);
const EVERY_TERM = { page_size: 100_000 };
const filters = byId("filters");
const outbox = new Outbox();
const details = new Details(outbox);
const list = new TermList(byId("terms"), (place) => inTurn(() => open(place).then(focusWork)));
const evidence = new Evidence(details, {
  more: () => (act("more"), focusWork()),
  accept: (text) => (act("accept_text", text), focusWork()),
});
const offers = new Offers(outbox, (place) => (act("offer", place), focusWork()));
const openCorrection = isEditable && offerCorrection(correct);
const undoable = [];
let statuses = new Map(); // of every term, listed or not, by its text
let term = null;
let selected = 0; // -1 if no candidate is worth offering
let sentences = FIRST_SENTENCES;

// Actions run one after another, so a quick key never lands on the term before.
let queue = Promise.resolve();
const inTurn = (action) => (queue = queue.then(action).catch((error) => toast(error.message)));
const focusWork = () => byId("work").focus();
const chosenFilters = () => Object.fromEntries([...new FormData(filters)].filter(([, value]) => value.trim()));

async function loadList(wanted = term?.text) {
  const { confidence = "-", ...query } = chosenFilters();
  const [min_confidence, max_confidence] = confidence.split("-");
  const isWhole = Object.keys(chosenFilters()).every((name) => name === "ordering");
  const asked = performance.now();
  list.rows = (await get(`${projectUrl}terms/`, { ...EVERY_TERM, ...query, min_confidence, max_confidence })).results;
  const unsaved = new Set(outbox.effectsSince(asked).map((effect) => effect.term));
  for (const row of list.rows) if (unsaved.has(row.text)) row.status = statuses.get(row.text) ?? row.status;
  if (isWhole) statuses = new Map(list.rows.map((row) => [row.text, row.status]));
  else if (!statuses.size) await syncWithRun();
  drawCount();
  if (isEditable) {
    const isListed = list.rows.some((row) => squash(row.text) === squash(query.search ?? ""));
    fill(byId("look-up"), format(gettext("Look up “%(search)s” in the documents"), query)).hidden = !query.search || isListed;
  }
  const places = [list.placeOf(wanted), query.search ? 0 : list.rows.findIndex((row) => row.status === "open"), 0];
  await open(places.find((place) => place >= 0));
}

/** Takes in the current run's ids, confidences and statuses. No row moves, comes or goes. */
async function syncWithRun() {
  const { results } = await get(`${projectUrl}terms/`, EVERY_TERM);
  const rows = new Map(results.map((row) => [row.text, row]));
  const sameIds = new Map(results.map((row) => [row.id, row])); // a respelled term keeps its id
  for (const row of list.rows) Object.assign(row, rows.get(row.text) ?? sameIds.get(row.id));
  statuses = new Map([...rows].map(([text, row]) => [text, row.status]));
  details.forget();
  list.draw();
  drawProgress();
}

async function open(place) {
  list.select(place);
  const row = list.current;
  history.replaceState(null, "", `?${new URLSearchParams({ ...chosenFilters(), ...(row && { term: row.text }) })}`);
  term = null;
  evidence.forget();
  if (!row) return drawNothing(gettext("No term matches.")), drawProgress();
  // A term is gone when newer runs have replaced its own.
  const again = (error) => (error.status === 404 ? syncWithRun().then(() => details.term(row.id)) : Promise.reject(error));
  term = await details.term(row.id).catch(again).catch((error) => drawNothing(error.message));
  if (!term) return;
  selected = firstChoice();
  sentences = FIRST_SENTENCES;
  draw();
  for (const next of [place + 1, ...list.openAfter(3)]) if (list.rows[next]) details.term(list.rows[next].id).catch(() => {});
}

/** The candidate that Enter would accept. It is never a deprecated one, and where none is likely, typing comes first. */
function firstChoice() {
  if (isEditable && term.no_good_candidate && term.status === "open") return -1;
  return term.candidates.findIndex(({ decision, deprecated }) => (decision ? decision.verdict !== "rejected" : !deprecated));
}

function draw() {
  statuses.set(term.text, (list.current.status = term.status));
  list.draw();
  drawProgress();
  const hadFocus = byId("work").contains(document.activeElement);
  drawTerm(term, selected, {
    select: (place) => act("select", place),
    choose: (place, verdict) => (act("select", place), act(verdict === "accepted" ? "accept" : "reject")),
    takeBack: (decision) => inTurn(() => decide(decision.target, null)),
  });
  if (hadFocus && document.activeElement === document.body) focusWork();
  evidence.draw(term, selected, sentences);
}

function drawCount() {
  fill(byId("count"), format(gettext("Terms: %(count)s"), { count: list.rows.length }));
}

function drawProgress() {
  const done = [...statuses.values()].filter((status) => status !== "open" && status !== "later").length;
  byId("progress").value = done / (statuses.size || 1);
  fill(byId("progress-text"), format(gettext("%(done)s of %(all)s decided"), { done, all: statuses.size }));
}

function decide(target, verdict) {
  const before = decisionOn(term, target);
  if ((before?.verdict ?? null) === verdict) return;
  const pair = { source: before?.source ?? acceptedSource(term) ?? term.text, target: before?.target ?? target };
  const effect = { ...pair, verdict, term: term.text, user: document.body.dataset.user, time: Date.now() };
  const batch = newId();
  outbox.add("decisions/", { ...pair, verdict, batch, expected: before?.verdict ?? null }, effect);
  undoable.push({ batch, effect: { ...effect, verdict: before?.verdict ?? null } });
  if (verdict === "accepted") offers.show(pair);
  else if (before?.verdict === "accepted") offers.hide();
  apply(term, effect);
  draw();
}

async function toggleOffer(place) {
  const revert = await offers.toggle(place);
  if (revert) undoable.push({ revert });
}

async function decideAndGoOn(target, verdict) {
  decide(target, verdict);
  const [next] = list.openAfter(1);
  if (next === undefined) toast(gettext("No open term follows in this list."));
  else await open(next);
}

async function undo() {
  const { batch, effect, respelled, spelling, revert } = undoable.pop() ?? {};
  if (revert) return revert();
  offers.hide();
  if (respelled) return showCorrected(respelled, await requestCorrection(respelled, spelling));
  if (!batch) return toast(gettext("Nothing to undo here. The history page has every decision."));
  const sent = outbox.add("undo/", { batch }, effect);
  if (!effect) return void sent.then(() => inTurn(reloadStatuses));
  const place = list.placeOf(effect.term);
  if (place < 0) return void sent.then(() => inTurn(reloadStatuses));
  await open(place);
  apply(term, effect);
  const undone = term.candidates.findIndex(({ text }) => squash(text) === squash(effect.target));
  selected = undone < 0 ? firstChoice() : undone;
  draw();
}

/** Gives the corrected term's `id` and `text`, and whether it is the same term `respelled`. */
async function requestCorrection({ text: listed, id }, text) {
  const current = list.rows[list.placeOf(listed)]?.id ?? id; // an update may have come since
  const { result, problems } = await settled(await request("POST", `/api/v1/terms/${current}/correction/`, { text }));
  if (!result.terms.length) throw new Error(problems.join(" "));
  return { ...result.terms[0], respelled: result.respelled };
}

async function correct(original, text, isKept) {
  await outbox.flush();
  const corrected = await requestCorrection(original, text);
  await inTurn(async () => {
    if (corrected.respelled) {
      undoable.push({ respelled: corrected, spelling: original.text });
      if (original.status === "accepted") toast(gettext("Its entry keeps the old spelling. Edit that in the lexicon."));
    } else if (!isKept && term?.text === original.text && term.status === "open") {
      decide("", "not_a_term");
      await outbox.flush();
    }
    await showCorrected(original, corrected);
  });
}

/** The corrected term takes the original's row or the next one, so that the reviewer keeps their place. */
async function showCorrected(original, { id, text, respelled }) {
  const place = list.placeOf(original.text);
  if (place >= 0) list.select(place);
  if (respelled && place >= 0) Object.assign(list.current, { id, text });
  else list.insert({ id, text, status: "open" });
  await syncWithRun();
  drawCount();
  await open(list.placeOf(text));
}

async function reloadStatuses() {
  await syncWithRun();
  await open(list.place);
}

function select(place) {
  selected = Math.max(Math.min(place, term.candidates.length - 1), 0);
  draw();
}

const withCandidate = (action) => (place = selected) => term.candidates[place] && action(term.candidates[place].text);
const READING = {
  select,
  down: () => select(selected + 1),
  up: () => select(selected - 1),
  more: () => ((sentences = Math.min(sentences + 15, 200)), draw()),
};
const DECIDING = {
  accept: () => (selected in term.candidates ? DECIDING.pick() : act("type")),
  accept_text: (text) => decide(text, "accepted"),
  offer: toggleOffer,
  correct: () => openCorrection(term),
  pick: withCandidate((text) => decideAndGoOn(text, "accepted")),
  also: withCandidate((text) => (decide(text, "accepted"), select(selected + 1))),
  reject: withCandidate((text) => (decide(text, "rejected"), select(selected + 1))),
  typed: (text) => decideAndGoOn(text, "accepted"),
  not_a_term: () => decideAndGoOn("", "not_a_term"),
  no_equivalent: () => decideAndGoOn("", "no_equivalent"),
  later: () => decideAndGoOn("", "later"),
};

function act(name, argument) {
  const field = { search: filters.elements.search, type: byId("typed")?.elements.target, comment: byId("comment")?.elements.text }[name];
  if (field) return field.focus(), field.select();
  if (name === "help") return byId("help").showModal();
  inTurn(() => {
    const step = { next: 1, previous: -1 }[name];
    if (step) return list.rows[list.place + step] && open(list.place + step);
    if (name === "undo") return isEditable && undo();
    return term && (READING[name] ?? (isEditable ? DECIDING[name] : null))?.(argument === false ? undefined : argument);
  });
}

/** First the lists that the new decisions bear on, which takes a moment, and then all of them. */
async function updateSuggestions(button) {
  const label = button.textContent;
  fill(button, gettext("Updating…")).disabled = true;
  focusWork();
  try {
    await outbox.flush();
    const quick = await request("POST", `${projectUrl}updates/`, { quick: true });
    const complete = await request("POST", `${projectUrl}updates/`);
    await takeIn(quick);
    toast(gettext("Suggestions are updated, from the next term on."));
    await takeIn(complete);
  } catch (error) {
    toast(error.message);
  }
  fill(button, label).disabled = false;
}

async function takeIn(run) {
  while (["queued", "running"].includes(run.status)) run = await pause(200).then(() => get(`/api/v1/runs/${run.id}/`));
  if (run.status !== "done") throw new Error(run.error || gettext("The update was cancelled."));
  await outbox.flush();
  await inTurn(syncWithRun);
}

async function lookUp(button) {
  fill(button, gettext("Looking up…")).disabled = true;
  try {
    const { problems, result } = await settled(await request("POST", `${projectUrl}lookups/`, { terms: [filters.elements.search.value] }));
    if (problems.length) toast(problems.join(" "));
    if (result.terms.length) {
      filters.reset();
      filters.elements.search.value = result.terms[0].text;
    }
    await inTurn(() => loadList(result.terms[0]?.text));
  } catch (error) {
    toast(error.message);
  }
  button.disabled = false;
  focusWork();
}

function enableEditing() {
  completeTyping(byId("typed"), () => term?.text ?? "", (text) => (focusWork(), act("typed", text)));
  offerBulkAccept(outbox, ({ batch, changed }) => {
    undoable.push({ batch });
    toast(format(gettext("Accepted: %(changed)s. U takes them all back."), { changed }));
    focusWork();
    inTurn(reloadStatuses);
  });
  byId("correction").addEventListener("close", focusWork);
  byId("update").addEventListener("click", () => updateSuggestions(byId("update")));
  byId("look-up").addEventListener("click", () => lookUp(byId("look-up")));
  byId("comment").addEventListener("submit", (event) => {
    event.preventDefault();
    inTurn(async () => {
      term.comments.push(await request("POST", `/api/v1/terms/${list.current.id}/comments/`, { text: event.target.elements.text.value }));
      event.target.reset();
      draw();
      focusWork();
    });
  });
}

let typing;
const filterNow = () => {
  clearTimeout(typing);
  typing = null;
  inTurn(() => loadList(filters.elements.search.value ? null : term?.text));
};
filters.addEventListener("input", () => (clearTimeout(typing), (typing = setTimeout(filterNow, 150))));
filters.addEventListener("submit", (event) => (event.preventDefault(), typing && filterNow(), focusWork()));
for (const button of document.querySelectorAll("[data-action]")) {
  button.addEventListener("click", () => (focusWork(), act(button.dataset.action)));
}
outbox.addEventListener("change", () => drawSaving(outbox));
outbox.addEventListener("refused", () => outbox.flush()?.then(() => inTurn(reloadStatuses)) ?? inTurn(reloadStatuses));
listenToKeys(act);
if (isEditable) enableEditing();

const address = new URLSearchParams(location.search);
for (const field of filters.elements) field.value = address.get(field.name) ?? "";
// What an earlier visit left unsaved goes first, unless the server is slow to take it.
inTurn(() => Promise.race([outbox.flush(), pause(3000)]).then(() => loadList(address.get("term"))));
focusWork();
