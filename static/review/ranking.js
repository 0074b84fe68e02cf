// Asking a worker for candidates: of all terms with the new decisions, or of a phrase that is not listed.
import { get, pause, request, settled } from "../api.js";
import { fill, projectUrl, toast } from "../dom.js";
import { filters, focusWork, inTurn, loadList, outbox, syncWithRun } from "./desk.js";

/** Runs `work` while the button says so and cannot be pressed again. */
async function whileBusy(button, busyLabel, work) {
  const label = button.textContent;
  fill(button, busyLabel).disabled = true;
  focusWork();
  await work().catch((error) => toast(error.message));
  if (button.textContent === busyLabel) fill(button, label);
  button.disabled = false;
}

/** First the lists that the new decisions bear on, which takes a moment, and then all of them. */
export function updateSuggestions(button) {
  return whileBusy(button, gettext("Updating…"), async () => {
    await outbox.flush();
    const quick = await request("POST", `${projectUrl}updates/`, { quick: true });
    const complete = await request("POST", `${projectUrl}updates/`);
    await takeIn(quick);
    toast(gettext("Suggestions are updated, from the next term on."));
    await takeIn(complete);
  });
}

async function takeIn(run) {
  while (["queued", "running"].includes(run.status)) run = await pause(200).then(() => get(`/api/v1/runs/${run.id}/`));
  if (run.status !== "done") throw new Error(run.error || gettext("The update was cancelled."));
  await outbox.flush();
  await inTurn(syncWithRun);
}

/** Looks up the button's value, and opens it. */
export function lookUp(button) {
  return whileBusy(button, gettext("Looking up…"), async () => {
    const { problems, result } = await settled(await request("POST", `${projectUrl}lookups/`, { terms: [button.value] }));
    if (problems.length) toast(problems.join(" "));
    const [found] = result.terms;
    if (!found) return;
    filters.reset();
    filters.elements.search.value = found.text;
    await inTurn(() => syncWithRun().then(() => loadList(found.text)));
  });
}
