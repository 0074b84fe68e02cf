// The changes that a reviewer makes to the open term, and the undo of each.
import { request, settled } from "../api.js";
import { format, projectUrl, toast } from "../dom.js";
import { apply, contradicts, decisionOn, decisionsOf } from "./decisions.js";
import { currentId, desk, details, drafts, draw, drawDecisions, firstChoice, focusWork, inTurn, list, open, outbox, refreshRow, refreshTerm, syncWithRun } from "./desk.js";
import { chooseEntry } from "./entries.js";
import { Offers } from "./offers.js";
import { newId } from "./outbox.js";

const ENTERING = ["accepted", "kept"]; // the verdicts that make an entry
const offers = new Offers(outbox, (place) => (inTurn(() => toggleOffer(place)), focusWork()));
const undos = []; // a function for each key that seemed to change something, even if it did not

export async function undo() {
  if (!undos.length) return toast(gettext("Nothing to undo here. The history page has every decision."));
  await undos.pop()();
}

/** Takes in the statuses and the open term's decisions, after a change whose outcome the page cannot foresee. */
const reload = () => inTurn(() => syncWithRun().then(refreshTerm));

/** Sends a verdict on a translation, or with an empty target on the term. `noticed` are decisions that the user has pointed at. */
export function decide(target, verdict, noticed = [], entry = null) {
  const { term } = desk;
  const before = decisionOn(term, target);
  const decisions = decisionsOf(term);
  if ((before?.verdict ?? null) === verdict && !decisions.some((one) => contradicts(verdict, one))) return leaveAsItIs();
  const pair = { source: before?.source ?? term.text, target: before?.target ?? target };
  // One key must not take a colleague's opposite decision away, so such a one is left for the server to ask about.
  const seen = [...desk.seen, ...noticed].filter((one) => !contradicts(verdict, one)).map(({ target, verdict }) => ({ target, verdict }));
  const effect = { ...pair, verdict, term: term.text, user: document.body.dataset.user, time: Date.now() };
  const batch = newId();
  outbox.add("decisions/", { ...pair, verdict, batch, seen, entry }, effect);
  undos.push(() => undoDecision(batch, { term: term.text, decisions }, before?.candidate ?? target));
  if (ENTERING.includes(verdict)) offers.show(pair);
  else if (ENTERING.includes(before?.verdict) || decisions.some((one) => contradicts(verdict, one))) offers.hide();
  apply(term, effect);
  draw();
}

/** Accepts a translation, and says whether it did: if it could join several entries, the user chooses one or cancels. */
export async function acceptTranslation(target) {
  const { term } = desk;
  const entry = await chooseEntry(term, target);
  if (entry === undefined || desk.term !== term) return false;
  decide(target, "accepted", [], entry);
  return true;
}

/** For a key that changed nothing: U then comes back to this term, and does not undo another's decision. */
export function leaveAsItIs() {
  const { text } = desk.term;
  undos.push(() => undoNothing(text));
}

async function undoNothing(text) {
  toast(format(gettext("That changed nothing on “%(text)s”. Undo again for the step before."), { text }));
  if (list.placeOf(text) >= 0) await open(list.placeOf(text));
}

async function undoDecision(batch, effect, target) {
  offers.hide();
  if (outbox.giveUp(batch)) return undoNothing(effect.term);
  // The decision may still be on its way, and be refused.
  const takeIn = () => (outbox.giveUp(batch), refreshRow(effect.term));
  outbox.add("undo/", { batch }, effect).then(takeIn).catch((error) => toast(error.message));
  if (list.placeOf(effect.term) < 0) return;
  await open(list.placeOf(effect.term));
  if (!desk.term) return;
  apply(desk.term, effect);
  const undone = desk.term.candidates.findIndex(({ text }) => text === target);
  desk.selected = undone < 0 || desk.term.status === "accepted" ? firstChoice(desk.term) : undone;
  draw();
}

export async function goOn() {
  const [next] = list.openAfter(1);
  if (next === undefined) toast(gettext("No open term follows in this list."));
  else await open(next);
}

export async function toggleOffer(place) {
  const revert = await offers.toggle(place);
  if (revert) undos.push(revert);
}

/** `done` is the sentence that reports it. */
export function noteBulk({ batch, changed, skipped }, done = gettext("Accepted: %(changed)s. U takes them all back.")) {
  undos.push(() => (offers.hide(), void outbox.add("undo/", { batch }).then(reload)));
  const leftOut = skipped ? ` ${format(gettext("Left out, as they were decided or ruled out meanwhile: %(skipped)s."), { skipped })}` : "";
  toast(format(done, { changed }) + leftOut);
  focusWork();
  reload();
}

export async function comment(text) {
  const { term } = desk;
  try {
    const added = await request("POST", `/api/v1/terms/${list.current.id}/comments/`, { text });
    term.comments = [...term.comments.filter(({ id }) => id !== added.id), added];
    drawDecisions();
  } catch (error) {
    drafts.comment.giveBack(term.text, text);
    throw error;
  }
}

/** Gives the corrected term's `id` and `text`, and whether it is the same term `respelled`. */
async function requestCorrection(term, text) {
  const { result, problems } = await settled(await request("POST", `/api/v1/terms/${currentId(term)}/correction/`, { text }));
  if (!result.terms.length) throw new Error(problems.join(" "));
  return { ...result.terms[0], respelled: result.respelled };
}

export async function correct(original, text, isKept) {
  await outbox.flush();
  const known = new Map(desk.everyTerm);
  const corrected = await requestCorrection(original, text);
  await inTurn(async () => {
    if (corrected.respelled) {
      undos.push(async () => (offers.hide(), showCorrected(corrected, await requestCorrection(corrected, original.text))));
      if (original.status === "accepted") toast(gettext("Its entry keeps the old spelling. Edit that in the lexicon."));
    } else {
      const isReplaced = !isKept && desk.term?.text === original.text && ["open", "kept"].includes(desk.term.status);
      if (isReplaced) decide("", "not_a_term");
      const reopen = isReplaced ? undos.pop() : () => list.placeOf(original.text) >= 0 && open(list.placeOf(original.text));
      undos.push(async () => (await reopen(), removeAdded(corrected, known.get(corrected.text))));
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
  await open(list.placeOf(text));
}

/** Takes out the term that a correction added. One that was `listed` before stays, and only leaves the user's own terms. */
async function removeAdded(added, listed) {
  await outbox.flush();
  if (listed?.requested) return;
  if (listed) return request("PATCH", `${projectUrl}requested-terms/`, { remove: [added.text] });
  await request("DELETE", `/api/v1/terms/${currentId(added)}/`);
  const wasOpen = list.current?.text === added.text;
  list.remove(added.text);
  await syncWithRun();
  if (wasOpen) await open(0);
}

/** A refusal, or the user's answer to it, leaves the page showing what the server does not have. */
export async function takeInRefusal({ effect, error }) {
  if (effect?.term === desk.term?.text) desk.seen.push(...(error.body?.decisions ?? []));
  offers.hide();
  details.expire();
  await outbox.flush();
  reload();
}
