import { OFFER_KEYS } from "./offers.js";

const ACTIONS = {
  enter: "accept", a: "accept", s: "also", r: "reject", n: "not_a_term", e: "no_equivalent", l: "later", u: "undo",
  arrowdown: "down", arrowup: "up", arrowright: "next", arrowleft: "previous",
  t: "type", f: "correct", c: "comment", m: "more", x: "variants", w: "unlikely", "/": "search", "?": "help",
  ...Object.fromEntries(OFFER_KEYS.map((key) => [key, "offer"])),
};
const MOVES = ["down", "up", "next", "previous"];

/** Calls `act` with an action's name, or with "pick" or "offer" and a place. */
export function listenToKeys(act) {
  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (document.querySelector("dialog[open]") || event.isComposing || event.altKey) return;
    if (key === "Escape") return document.getElementById("work").focus();
    if (target.matches("input, select, textarea") || (key === "Enter" && target.matches("button, a, summary"))) return;
    let action = ACTIONS[key.toLowerCase()];
    if (event.ctrlKey || event.metaKey) action = key === "z" && "undo";
    // By position, since a French keyboard needs Shift for digits; but a German one has "/" on Shift+7.
    const digit = !action && !event.ctrlKey && !event.metaKey && (key.match(/^\d$/) ?? event.code.match(/(?<=^Digit)\d/));
    if (digit) action = "pick";
    if (target.id === "terms") action = { down: "next", up: "previous" }[action] ?? action;
    if (!action || (target.matches(".evidence") && MOVES.includes(action))) return;
    event.preventDefault();
    if (action === "offer") return event.repeat || act(action, OFFER_KEYS.indexOf(key.toLowerCase()));
    if (!event.repeat || MOVES.includes(action)) act(action, digit ? (Number(digit[0]) + 9) % 10 : undefined);
  });
}
