// The offers for the pair that was accepted last. They stay while the reviewer looks at the next term.
import { request } from "../api.js";
import { element, fill, format, projectUrl } from "../dom.js";
import { offerLabel, offersFor } from "../offers.js";

export const OFFER_KEYS = ["g", "h", "j", "k", "v", "b"];

export class Offers {
  #box = document.getElementById("offers");
  #pair = null;
  #offers = [];

  /** `choose` gets the place of an offer that is clicked. */
  constructor(outbox, choose) {
    Object.assign(this, { outbox, choose });
  }

  async show(pair) {
    this.hide();
    this.#pair = pair;
    await this.outbox.flush();
    const offers = this.#pair === pair && (await offersFor(pair));
    if (this.#pair === pair) this.#draw(offers);
  }

  hide() {
    this.#pair = null;
    this.#draw([]);
  }

  /** Takes an offer or gives it back. The result undoes that. */
  async toggle(place) {
    const [pair, offer] = [this.#pair, this.#offers[place]];
    if (!offer) return null;
    const replaced = offer.kind === "definition" && this.#offers.find((other) => other.taken && other.kind === offer.kind && other.language === offer.language);
    await this.#send(pair, offer, !offer.taken);
    return () => this.#send(pair, replaced || offer, Boolean(replaced) || offer.taken);
  }

  async #send(pair, { language, text }, taken) {
    await this.outbox.flush();
    const { results } = await request("POST", `${projectUrl}offers/`, { ...pair, language, text, taken });
    this.#pair = pair;
    this.#draw(results);
  }

  #draw(offers) {
    this.#offers = offers.slice(0, OFFER_KEYS.length);
    this.#box.hidden = !offers.length;
    const button = (offer, place) =>
      element(
        "button",
        { "aria-pressed": String(offer.taken), title: offer.document && `${offer.text} (${offer.document})`, click: () => this.choose(place) },
        element("kbd", {}, OFFER_KEYS[place].toUpperCase()),
        element("span", {}, offerLabel(offer)),
      );
    const heading = offers.length > 0 && element("p", { class: "small muted" }, format(gettext("Add to the entry “%(source)s”:"), this.#pair));
    fill(this.#box, heading, this.#offers.map(button));
  }
}
