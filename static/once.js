// Every submit acts once, however often the button is clicked or the key is pressed before the page has answered.
import { pause } from "./api.js";

const LEAVING_MILLISECONDS = 10_000;

/** Handles the submit event with `work`. Until that is over, the form cannot be submitted again. */
export async function submitOnce(event, work) {
  event.preventDefault();
  const form = event.target;
  if (form.ariaBusy === "true") return;
  form.ariaBusy = "true";
  try {
    await work();
  } finally {
    form.ariaBusy = "false";
  }
}

/** Opens another page. Waiting for this keeps a form busy, since the old page works until the new one arrives. */
export function leaveFor(url) {
  location.assign(url);
  return pause(LEAVING_MILLISECONDS); // which only ends if the user stays, or comes back
}

function ignore(event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}

// A quick server answers between the two clicks of a double click. The second then finds the form free again, or
// another button in the same place, such as Undo. So does a key that is held down.
addEventListener("click", (event) => event.detail > 1 && event.target.closest("button") && ignore(event), true);
addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.target.matches("button, input") && ignore(event), true);
