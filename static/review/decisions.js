// A term's decisions, and what a new one does to them while it is on its way to the server.
// Texts are compared exactly. Only the server knows which spellings are the same word, and its answer replaces this.
import { isTermsOnly } from "./words.js";

const STATUSES = ["accepted", "not_a_term", "no_equivalent", "later", "kept"];
const UNTRANSLATED = ["not_a_term", "no_equivalent"];

/** A kept term still waits for its translation. */
export const isOpen = (status) => status === "open" || (status === "kept" && !isTermsOnly);
export const isSettled = (status) => !isOpen(status) && status !== "later";

/** Whether the verdict takes this decision on the same term back. */
export function contradicts(verdict, decision) {
  if (verdict === "accepted") return UNTRANSLATED.includes(decision.verdict);
  return UNTRANSLATED.includes(verdict) && decision.verdict === "accepted";
}

/** All that stand on the term. One that is shown on a candidate has that one's text as its `candidate`. */
export function decisionsOf(term) {
  const onCandidates = term.candidates.filter((one) => one.decision).map((one) => ({ ...one.decision, candidate: one.text }));
  return [...onCandidates, ...term.other_decisions];
}

export const decisionOn = (term, target) => decisionsOf(term).find((one) => one.candidate === target || one.target === target);

export function setDecisions(term, decisions) {
  for (const candidate of term.candidates) {
    candidate.decision = decisions.findLast((one) => one.candidate === candidate.text || one.target === candidate.text) ?? null;
  }
  term.other_decisions = decisions.filter((one) => !term.candidates.some(({ decision }) => decision === one));
  const status = STATUSES.find((status) => decisions.some((one) => one.verdict === status)) ?? "open";
  term.status = term.known && ["open", "kept"].includes(status) ? "known" : status;
}

/** An effect is a decision, whose verdict is null to take one back; or for an undo, the `decisions` that come back. */
export function apply(term, effect) {
  if (effect.decisions) return setDecisions(term, effect.decisions);
  const stays = (one) => one.target !== effect.target && !contradicts(effect.verdict, one) && !effect.instead_of?.includes(one.target);
  const decision = { ...effect, candidate: decisionOn(term, effect.target)?.candidate };
  setDecisions(term, [...decisionsOf(term).filter(stays), ...(effect.verdict ? [decision] : [])]);
}
