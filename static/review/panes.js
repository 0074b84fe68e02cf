// Drawing the term, its candidates and the state of saving.
import { element, fill, format, localTime, percent } from "../dom.js";
import { VERDICTS, isEditable, settings } from "./words.js";

const byId = (id) => document.getElementById(id);

export const unattestedBadge = () => element("span", { class: "badge warning" }, gettext("not in the documents"));
export const deprecatedBadge = ({ deprecated }) =>
  deprecated && [" ", element("span", { class: "badge rejected", title: deprecated.warning }, gettext("do not use"))];
const byline = ({ user, time }) => element("span", { class: "muted small" }, ` ${user} · ${localTime(time)} `);

function decided(decision, takeBack) {
  return [
    element("span", { class: `badge ${decision.verdict}` }, VERDICTS[decision.verdict]),
    byline(decision),
    isEditable && element("button", { class: "quiet", click: () => takeBack(decision) }, gettext("Take back")),
  ];
}

export function drawNothing(text) {
  fill(byId("term"), element("p", { class: "empty" }, text));
  for (const id of ["candidates", "translations", "reasons", "sentence-pairs", "source-examples", "target-examples"]) fill(byId(id));
  for (const id of ["actions", "discussion"]) if (byId(id)) byId(id).hidden = true;
}

/** With no candidate selected, the field for typing comes first, and Enter leads to it. */
function drawActions(hasCandidate) {
  byId("actions").classList.toggle("typing-first", !hasCandidate);
  for (const name of ["accept", "also", "reject"]) byId("actions").querySelector(`[data-action=${name}]`).disabled = !hasCandidate;
  byId("typed").elements.target.placeholder = hasCandidate ? `${gettext("Another translation")}  T` : `${gettext("Type the translation")}  ↵`;
}

export function drawTerm(term, selected, { select, choose, takeBack }) {
  for (const id of ["actions", "discussion"]) if (byId(id)) byId(id).hidden = false;
  if (isEditable) drawActions(selected in term.candidates);
  const facts = [
    format(gettext("%(pattern)s · frequency %(frequency)s"), term),
    term.variant_of && format(gettext("variant of “%(variant_of)s”"), term),
    term.original && format(gettext("corrected from “%(original)s”"), term),
  ].filter(Boolean).join(" · ");
  fill(
    byId("term"),
    element("h2", { lang: settings.source }, term.text),
    element("p", { class: "muted small" }, facts),
    term.other_decisions.map((decision) =>
      element("div", { class: "row" }, decision.target && element("b", { lang: settings.target }, decision.target), decided(decision, takeBack)),
    ),
    term.no_good_candidate && term.status === "open" && element("p", { class: "note" }, gettext("No candidate looks right. Type a translation, or say that there is none.")),
  );
  const row = (candidate, place) => {
    const button = (verdict, sign, label) =>
      element("button", { class: "quiet", tabindex: -1, "aria-label": `${label}: ${candidate.text}`, title: label, click: () => choose(place, verdict) }, sign);
    const { confidence, score, decision } = candidate;
    return element(
      "li",
      { class: decision?.verdict, "aria-current": place === selected && "true", click: ({ target }) => target.closest("button") || select(place) },
      element("span", { class: "muted small number" }, place + 1),
      element("span", {}, element("span", { class: "text", lang: settings.target }, candidate.text), " ",
        candidate.attested ? element("span", { class: "muted small" }, `×${candidate.frequency}`) : unattestedBadge(),
        deprecatedBadge(candidate)),
      element("span", { class: "sureness muted small", title: confidence === null ? gettext("Score") : gettext("Confidence") },
        confidence !== null && element("progress", { value: confidence, "aria-hidden": "true" }),
        element("span", {}, confidence === null ? score.toPrecision(2) : percent(confidence))),
      element("span", {}, isEditable && [button("accepted", "✓", gettext("Accept")), button("rejected", "✕", gettext("Reject"))]),
      decision ? element("span", { class: "decided" }, decided(decision, takeBack)) : element("span", { class: "why muted small" }, candidate.deprecated?.warning ?? candidate.evidence.join(" · ")),
    );
  };
  fill(byId("candidates"), term.candidates.map(row)).children[Math.max(selected, 0)]?.scrollIntoView({ block: "nearest" });
  const candidate = term.candidates[selected];
  fill(byId("reasons"), candidate && [
    candidate.deprecated && element("p", { class: "note deprecated" }, candidate.deprecated.warning, " ", element("a", { href: `/entries/${candidate.deprecated.entry}/` }, gettext("Open the entry"))),
    element("h3", {}, gettext("Reasons for"), " ", element("span", { lang: settings.target }, candidate.text)),
    element("ul", {}, candidate.evidence.map((reason) => element("li", {}, reason))),
  ]);
  fill(byId("comments"), term.comments.map((comment) => element("li", {}, comment.text, byline(comment))));
  const announced = candidate ? [candidate.text, !candidate.attested && gettext("not in the documents"), candidate.deprecated?.warning] : [gettext("No candidate looks right. Type a translation, or say that there is none.")];
  fill(byId("announcer"), `${term.text}: ${announced.filter(Boolean).join(", ")}`);
}

export function drawSaving(outbox) {
  const count = outbox.waiting.length;
  fill(byId("saving"), count ? gettext("Saving…") : !outbox.refused.length && outbox.acknowledged.length > 0 && gettext("Saved."));
  const delayed = format(gettext("Not saved yet: %(count)s. They are kept in this browser, and sent as soon as possible."), { count });
  const refusal = (item) => {
    const theirs = item.error.body?.decision;
    const again = () => {
      outbox.discard(item);
      outbox.add(item.route, { ...item.body, expected: theirs?.verdict ?? item.body.expected }, item.effect);
      outbox.dispatchEvent(new CustomEvent("refused", { detail: item }));
    };
    const pair = item.effect ? `${item.effect.term} → ${item.effect.target || VERDICTS[item.effect.verdict] || ""}: ` : "";
    return element(
      "div",
      { class: "row" },
      element("span", { class: "grow" }, element("b", {}, gettext("Not saved.")), ` ${pair}${item.error.message} `, theirs && [element("span", { class: "badge" }, VERDICTS[theirs.verdict]), byline(theirs)]),
      element("button", { click: again }, theirs ? gettext("Use mine") : gettext("Try again")),
      element("button", { click: () => outbox.discard(item) }, theirs ? gettext("Keep theirs") : gettext("Discard")),
    );
  };
  // Left alone if nothing changed, so that it is not announced again and its buttons keep the focus.
  const state = JSON.stringify([outbox.delay && count, outbox.refused.map((item) => item.key)]);
  if (byId("troubles").dataset.state === state) return;
  byId("troubles").dataset.state = state;
  fill(byId("troubles"), Boolean(outbox.delay) && element("div", {}, element("b", {}, outbox.delay), " ", delayed), outbox.refused.map(refusal));
}
