// Changes wait here, in the browser's storage, until the server has acknowledged them.
// Each carries its own id, so sending one twice, even from another tab, is harmless.
import { pause, request } from "../api.js";
import { projectUrl } from "../dom.js";

const PREFIX = `bilex-outbox ${document.body.dataset.user} ${document.body.dataset.project} `;
export const isPassing = (status) => !status || status === 401 || status === 429 || status >= 500;

export function newId() {
  return "10000000-1000-4000-8000-100000000000".replace(/[018]/g, (digit) =>
    (digit ^ (crypto.getRandomValues(new Uint8Array(1))[0] & (15 >> (digit / 4)))).toString(16),
  );
}

export class Outbox extends EventTarget {
  waiting = [];
  refused = []; // until the user says what to do with them
  acknowledged = [];
  delay = ""; // why nothing can be sent at present
  isLastSaved = false;
  #givenUp = new Set(); // the batches of refused decisions that the user has let go
  #sending = null;
  #clock = 0;

  constructor() {
    super();
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)).sort();
    this.waiting = keys.map((key) => ({ ...JSON.parse(localStorage.getItem(key)), key }));
    addEventListener("beforeunload", (event) => (this.delay || this.refused.length) && event.preventDefault());
  }

  /** `effect` is what the change does to a pair, for showing it before it is saved. */
  add(route, body, effect) {
    this.#clock = Math.max(this.#clock + 1, Date.now());
    const item = { route, body, effect, key: `${PREFIX}${this.#clock} ${newId()}` };
    localStorage.setItem(item.key, JSON.stringify(item));
    this.waiting.push(item);
    return this.flush();
  }

  #remove(item) {
    localStorage.removeItem(item.key);
    this.refused = this.refused.filter((other) => other !== item);
  }

  /** Lets a refused change go. */
  discard(item) {
    this.#remove(item);
    if (item.route === "decisions/") this.#givenUp.add(item.body.batch);
    this.dispatchEvent(new Event("change"));
  }

  /** Sends a refused change again, with these fields added. */
  retry(item, fields = {}) {
    this.#remove(item);
    this.add(item.route, { ...item.body, ...fields }, item.effect && { ...item.effect, instead_of: fields.instead_of });
    this.dispatchEvent(new CustomEvent("refused", { detail: item }));
  }

  /** Lets the decision with this batch go if it was refused, and says whether it never took effect. */
  giveUp(batch) {
    const item = this.refused.find(({ route, body }) => route === "decisions/" && body.batch === batch);
    if (item) this.discard(item);
    return this.#givenUp.has(batch);
  }

  /** The effects that an answer asked for at this time may not show yet. */
  effectsSince(time) {
    const recent = this.acknowledged.filter((item) => item.savedAt >= time);
    return [...recent, ...this.waiting].map((item) => item.effect).filter(Boolean);
  }

  /** The texts of the terms that those effects are on. */
  termsSince(time) {
    return new Set(this.effectsSince(time).map((effect) => effect.term));
  }

  /** Resolves when nothing is waiting. */
  flush() {
    this.dispatchEvent(new Event("change"));
    if (this.waiting.length) this.#sending ??= this.#send();
    return this.#sending;
  }

  async #send() {
    while (this.waiting.length) {
      const item = this.waiting[0];
      const error = await request("POST", projectUrl + item.route, item.body).then(() => null, (error) => error);
      this.delay = error && isPassing(error.status) ? error.message : "";
      if (!this.delay) this.#conclude(this.waiting.shift(), error);
      this.dispatchEvent(new Event("change"));
      if (this.delay) await pause(1500);
    }
    this.#sending = null;
  }

  #conclude(item, error) {
    this.isLastSaved = !error;
    if (error) {
      this.refused.push(Object.assign(item, { error }));
      this.dispatchEvent(new CustomEvent("refused", { detail: item }));
    } else {
      localStorage.removeItem(item.key);
      this.acknowledged = [...this.acknowledged.slice(-200), { ...item, savedAt: performance.now() }];
    }
  }
}
