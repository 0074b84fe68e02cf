// The review page: what each key, button and form does.
import { pause } from "../api.js";
import { offerBulkAccept } from "./bulk.js";
import { followColleagues } from "./colleagues.js";
import { offerCorrection } from "./correction.js";
import { acceptTranslation, comment, correct, decide, goOn, leaveAsItIs, noteBulk, takeInRefusal, toggleOffer, undo } from "./deciding.js";
import { isSettled } from "./decisions.js";
import { desk, drafts, draw, drawDecisions, filterQuery, filters, focusWork, inTurn, list, loadList, open, outbox, select } from "./desk.js";
import { listenToKeys } from "./keys.js";
import { isFolded } from "./panes.js";
import { lookUp, updateSuggestions } from "./ranking.js";
import { drawSaving } from "./saving.js";
import { offerSelection } from "./selection.js";
import { completeTyping } from "./typed.js";
import { byId, isEditable, isTermsOnly } from "./words.js";

const openCorrection = isEditable && offerCorrection(correct);
const decideAndGoOn = (target, verdict) => (decide(target, verdict), goOn());
const acceptAndGoOn = async (target) => (await acceptTranslation(target)) && goOn();
const withCandidate = (action) => (place = desk.selected) => desk.term.candidates[place] && action(desk.term.candidates[place].text, place);
const step = (by) => list.rows[list.place + by] && open(list.place + by);

function accept() {
  if (isTermsOnly && !["accepted", "known", "no_equivalent"].includes(desk.term.status)) return decideAndGoOn("", "kept");
  if (desk.selected >= 0) return DECIDING.pick();
  if (!isSettled(desk.term.status)) return act("type");
  leaveAsItIs();
  return goOn();
}

function toggleVariants() {
  const row = list.current;
  list.toggleFold();
  return list.current === row ? drawDecisions() : open(list.place);
}

function toggleUnlikely() {
  desk.showsUnlikely = !desk.showsUnlikely;
  const candidate = desk.term.candidates[desk.selected];
  if (!desk.showsUnlikely && candidate && !candidate.plausible && !candidate.decision) desk.selected = -1;
  draw();
}

// These need no open term.
const MOVING = {
  next: () => step(1),
  previous: () => step(-1),
  open: (row) => list.rows.includes(row) && open(list.rows.indexOf(row)),
  undo: () => isEditable && undo(),
};
const READING = {
  select,
  down: () => select(desk.selected + 1),
  up: () => select(desk.selected - 1),
  more: () => ((desk.sentences = Math.min(desk.sentences + 15, 200)), draw()),
  variants: toggleVariants,
  unlikely: toggleUnlikely,
};
const DECIDING = {
  accept,
  accept_text: acceptTranslation,
  offer: toggleOffer,
  correct: () => openCorrection(desk.term),
  // The number of a folded candidate shows it first, so that nothing is accepted unseen.
  pick: withCandidate((text, place) => (isFolded(desk, place) ? select(place) : acceptAndGoOn(text))),
  also: withCandidate(async (text, place) => (await acceptTranslation(text)) && select(place + 1)),
  reject: withCandidate((text, place) => (decide(text, "rejected"), select(place + 1))),
  take_back: (decision) => decide(decision.target, null, [decision]),
  typed: async (text) => ((await acceptTranslation(text)) ? goOn() : drafts.translation.giveBack(list.current.text, text)),
  not_a_term: () => decideAndGoOn("", "not_a_term"),
  no_equivalent: () => decideAndGoOn("", "no_equivalent"),
  later: () => decideAndGoOn("", "later"),
  send_comment: comment,
};

// Without candidates, the same keys answer "is it a term?", and all four arrows move through the terms.
const TERMS_ONLY = { reject: "not_a_term", down: "next", up: "previous", pick: "", also: "", no_equivalent: "", type: "", unlikely: "" };

function act(name, argument) {
  if (isTermsOnly) name = TERMS_ONLY[name] ?? name;
  const field = { search: filters.elements.search, type: drafts.translation?.field, comment: drafts.comment?.field }[name];
  if (field) return field.focus(), field.select();
  if (name === "help") return byId("help").showModal();
  const onTerm = READING[name] ?? (isEditable ? DECIDING[name] : null);
  inTurn(() => (MOVING[name] ?? (desk.term && onTerm))?.(argument));
}

function enableEditing() {
  completeTyping(byId("typed"), () => desk.term?.text ?? "", (text) => (drafts.translation.take(), focusWork(), act("typed", text)));
  if (isTermsOnly) offerSelection(outbox, list, noteBulk);
  else offerBulkAccept(outbox, filterQuery, noteBulk);
  byId("correction").addEventListener("close", focusWork);
  byId("update")?.addEventListener("click", () => updateSuggestions(byId("update")));
  byId("look-up").addEventListener("click", () => lookUp(byId("look-up")));
  byId("comment").addEventListener("submit", (event) => {
    event.preventDefault();
    const text = drafts.comment.take(); // at once, so that a second submit has nothing to send
    focusWork();
    if (text) act("send_comment", text);
  });
}

let typing;
function filterNow() {
  clearTimeout(typing);
  typing = null;
  inTurn(() => loadList(filters.elements.search.value ? null : desk.term?.text));
}

filters.addEventListener("input", () => (clearTimeout(typing), (typing = setTimeout(filterNow, 150))));
filters.addEventListener("submit", (event) => (event.preventDefault(), typing && filterNow(), focusWork()));
for (const button of document.querySelectorAll("[data-action]")) {
  button.addEventListener("click", () => (focusWork(), act(button.dataset.action)));
}
document.addEventListener("action", ({ detail }) => act(detail.name, detail.argument));
outbox.addEventListener("change", () => drawSaving(outbox));
outbox.addEventListener("refused", ({ detail }) => takeInRefusal(detail));
listenToKeys(act);
if (isEditable) enableEditing();

const address = new URLSearchParams(location.search);
for (const field of filters.elements) field.value = address.get(field.name) ?? "";
// What an earlier visit left unsaved goes first, unless the server is slow to take it.
inTurn(() => Promise.race([outbox.flush(), pause(3000)]).then(() => loadList(address.get("term")))).then(followColleagues);
focusWork();
