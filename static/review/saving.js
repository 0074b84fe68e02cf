// The state of saving, and the choice that a refused change leaves to the user.
import { element, fill, format } from "../dom.js";
import { byline } from "./panes.js";
import { VERDICTS, byId, settings } from "./words.js";

export function drawSaving(outbox) {
  const count = outbox.waiting.length;
  fill(byId("saving"), count ? gettext("Saving…") : !outbox.refused.length && outbox.isLastSaved && gettext("Saved."));
  const delayed = format(gettext("Not saved yet: %(count)s. They are kept in this browser, and sent as soon as possible."), { count });
  // Left alone if nothing changed, so that it is not announced again and its buttons keep the focus.
  const state = JSON.stringify([outbox.delay && count, outbox.refused.map((item) => item.key)]);
  if (byId("troubles").dataset.state === state) return;
  byId("troubles").dataset.state = state;
  const delay = Boolean(outbox.delay) && element("div", {}, element("b", {}, outbox.delay), " ", delayed);
  fill(byId("troubles"), delay, outbox.refused.map((item) => refusal(outbox, item)));
}

function refusal(outbox, item) {
  const { body, effect, error } = item;
  const theirs = error.body?.decisions ?? [];
  const button = (label, act) => element("button", { click: () => (act(), byId("work").focus()) }, label);
  const seen = [...(body.seen ?? []), ...theirs.map(({ target, verdict }) => ({ target, verdict }))];
  const rivals = theirs.filter(({ verdict }) => verdict === "accepted" && body.verdict === "accepted").map(({ target }) => target);
  const choices = theirs.length
    ? [
        button(gettext("Use mine"), () => outbox.retry(item, { seen, instead_of: [...(body.instead_of ?? []), ...rivals] })),
        rivals.length > 0 && button(gettext("Keep both"), () => outbox.retry(item, { seen })),
        button(gettext("Keep theirs"), () => outbox.discard(item)),
      ]
    : [button(gettext("Try again"), () => outbox.retry(item)), button(gettext("Discard"), () => outbox.discard(item))];
  const mine = effect ? `${[effect.term, effect.target || VERDICTS[effect.verdict]].filter(Boolean).join(" → ")}: ` : "";
  const shown = theirs.map((one) => [
    element("b", { lang: settings.target }, one.target),
    " ",
    element("span", { class: `badge ${one.verdict}` }, VERDICTS[one.verdict]),
    byline(one),
  ]);
  const text = element("span", { class: "grow" }, element("b", {}, gettext("Not saved.")), ` ${mine}${error.message} `, shown);
  return element("div", { class: "row" }, text, choices);
}
