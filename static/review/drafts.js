// A half-typed comment or translation stays with the term that it was typed on.

export class Drafts {
  #texts = new Map(); // by term
  #waiting = 0; // notes that wait for their turn

  /** `term` gives the open term's text. It is asked `inTurn`, as keys pressed before the typing may still be moving on. */
  constructor(field, inTurn, term) {
    Object.assign(this, { field, inTurn, term });
    field.addEventListener("input", () => this.#note());
  }

  #note() {
    const { value } = this.field;
    this.#waiting++;
    this.inTurn(() => {
      this.#waiting--;
      this.#texts.set(this.term(), value);
    });
  }

  /** Empties the field, and gives what it held. */
  take() {
    const text = this.field.value.trim();
    this.field.value = "";
    this.#note();
    return text;
  }

  /** Keeps a text that could not be sent, unless the user has typed another since. */
  giveBack(term, text) {
    this.#texts.set(term, this.#texts.get(term) || text);
    this.show();
  }

  /** Puts the open term's draft into the field. What was typed ahead is left there. */
  show() {
    const text = this.#texts.get(this.term()) ?? "";
    if (!this.#waiting && this.field.value !== text) this.field.value = text;
  }
}
