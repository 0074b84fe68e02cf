// Drawing the term and its candidates.
import { element, entryUrl, fill, format, localTime, percent } from "../dom.js";
import { isSettled } from "./decisions.js";
import { entryLine } from "./entries.js";
import { VERDICTS, byId, isEditable, isTermsOnly, settings } from "./words.js";

export const unattestedBadge = () => element("span", { class: "badge warning" }, gettext("not in the documents"));
export const deprecatedBadge = ({ deprecated }) =>
  deprecated && [" ", element("span", { class: "badge rejected", title: deprecated.warning }, gettext("do not use"))];
export const byline = ({ user, time }) => element("span", { class: "muted small" }, ` ${user} · ${localTime(time)} `);

function decided(decision, ask) {
  return [
    element("span", { class: `badge ${decision.verdict}` }, VERDICTS[decision.verdict]),
    byline(decision),
    isEditable && element("button", { class: "quiet", click: () => ask("take_back", decision) }, gettext("Take back")),
  ];
}

export function drawNothing(text) {
  fill(byId("term"), element("p", { class: "empty" }, text));
  for (const id of ["candidates", "translations", "reasons", "sentence-pairs", "source-examples", "target-examples"]) fill(byId(id));
  for (const id of ["actions", "discussion", "unlikely"]) if (byId(id)) byId(id).hidden = true;
}

/** With no candidate selected on an open term, the field for typing comes first, and Enter leads to it. */
function drawActions(term, hasCandidate) {
  const isTypingFirst = !hasCandidate && !isSettled(term.status);
  byId("actions").classList.toggle("typing-first", isTypingFirst);
  for (const name of ["accept", "also", "reject"]) byId("actions").querySelector(`[data-action=${name}]`).disabled = !hasCandidate;
  byId("typed").elements.target.placeholder = isTypingFirst ? `${gettext("Type the translation")}  ↵` : `${gettext("Another translation")}  T`;
}

const isUnlikely = ({ plausible, decision }) => !plausible && !decision;

/** Whether the candidate at this place is out of sight. */
export const isFolded = ({ term, selected, showsUnlikely }, place) => !showsUnlikely && place !== selected && isUnlikely(term.candidates[place]);

/** `fold` is that of the term's variants in the list, if it has any. `ask` gets an action's name and argument. */
export function drawTerm(desk, fold, ask) {
  const { term, selected } = desk;
  const candidate = term.candidates[selected];
  for (const id of ["actions", "discussion"]) if (byId(id)) byId(id).hidden = false;
  if (isEditable && !isTermsOnly) drawActions(term, Boolean(candidate));
  const noneIsRight = !isTermsOnly && gettext("No candidate looks right. Type a translation, or say that there is none.");
  drawHeading(term, fold, term.no_good_candidate && !isSettled(term.status) && noneIsRight, ask);
  const rows = term.candidates.map((_, place) => candidateRow(desk, place, ask));
  fill(byId("candidates"), rows).children[Math.max(selected, 0)]?.scrollIntoView({ block: "nearest" });
  drawUnlikely(desk);
  fill(byId("reasons"), candidate && [
    candidate.deprecated && element("p", { class: "note deprecated" }, candidate.deprecated.warning, " ", element("a", { href: entryUrl(candidate.deprecated.entry) }, gettext("Open the entry"))),
    element("h3", {}, gettext("Reasons for"), " ", element("span", { lang: settings.target }, candidate.text)),
    element("ul", {}, candidate.evidence.map((reason) => element("li", {}, reason))),
  ]);
  fill(byId("comments"), term.comments.map((comment) => element("li", {}, comment.text, byline(comment))));
  const announced = candidate
    ? [candidate.text, VERDICTS[candidate.decision?.verdict], !candidate.attested && gettext("not in the documents"), candidate.deprecated?.warning]
    : [isSettled(term.status) ? VERDICTS[term.status] : noneIsRight];
  fill(byId("announcer"), `${term.text}: ${announced.filter(Boolean).join(", ")}`);
}

function drawHeading(term, fold, note, ask) {
  const facts = [
    format(gettext("%(pattern)s · frequency %(frequency)s"), term),
    term.variant_of && format(gettext("variant of “%(variant_of)s”"), term),
    term.original && format(gettext("corrected from “%(original)s”"), term),
  ].filter(Boolean).join(" · ");
  const variants = fold && element(
    "button",
    { class: "quiet", "aria-expanded": String(fold.isOpen), click: () => ask("variants") },
    format(ngettext("%(count)s variant", "%(count)s variants", fold.count), fold),
    " ",
    element("kbd", {}, "X"),
  );
  fill(
    byId("term"),
    element("h2", { lang: settings.source }, term.text),
    element("p", { class: "muted small facts" }, facts, variants),
    term.other_decisions.map((decision) =>
      element("div", { class: "row" }, decision.target && element("b", { lang: settings.target }, decision.target), decided(decision, ask)),
    ),
    // The entry that this project's own decision made says nothing new.
    (term.known || term.entries.some(({ terms }) => terms.some(({ language }) => ![settings.source, settings.target].includes(language)))) &&
      element("div", { id: "entries", class: "small" }, term.status === "known" ? element("span", { class: "badge accepted" }, VERDICTS.known) : gettext("In the termbase"), term.entries.map((entry) => element("p", {}, entryLine(entry), " ", element("a", { href: entryUrl(entry.id) }, gettext("Open the entry"))))),
    note && element("p", { class: "note" }, note),
  );
}

function candidateRow(desk, place, ask) {
  const candidate = desk.term.candidates[place];
  const button = (action, sign, label) =>
    element("button", { class: "quiet", tabindex: -1, "aria-label": `${label}: ${candidate.text}`, title: label, click: () => (ask("select", place), ask(action)) }, sign);
  const { confidence, score, decision } = candidate;
  return element(
    "li",
    {
      class: decision?.verdict,
      hidden: isFolded(desk, place) && "",
      "aria-current": place === desk.selected && "true",
      click: ({ target }) => target.closest("button") || ask("select", place),
    },
    element("span", { class: "muted small number" }, place + 1),
    element("span", {}, element("span", { class: "text", lang: settings.target }, candidate.text), " ",
      candidate.attested ? element("span", { class: "muted small" }, `×${candidate.frequency}`) : unattestedBadge(),
      deprecatedBadge(candidate)),
    element("span", { class: "sureness muted small", title: confidence === null ? gettext("Score") : gettext("Confidence") },
      confidence !== null && element("progress", { value: confidence, "aria-hidden": "true" }),
      element("span", {}, confidence === null ? score.toPrecision(2) : percent(confidence))),
    element("span", {}, isEditable && [button("accept", "✓", gettext("Accept")), button("reject", "✕", gettext("Reject"))]),
    decision ? element("span", { class: "decided" }, decided(decision, ask)) : element("span", { class: "why muted small" }, candidate.deprecated?.warning ?? candidate.evidence.join(" · ")),
  );
}

/** The button under the candidates that shows or folds the unlikely ones. */
function drawUnlikely({ term, showsUnlikely }) {
  const count = term.candidates.filter(isUnlikely).length;
  const label = format(ngettext("%(count)s unlikely candidate", "%(count)s unlikely candidates", count), { count });
  const button = fill(byId("unlikely"), label, " ", element("kbd", {}, "W"));
  button.hidden = !count;
  button.ariaExpanded = String(showsUnlikely);
}
