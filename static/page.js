// Forms talk to the API. `data-api` holds the method and the address; a button's own wins over its form's.
//   data-confirm    ask first; with data-confirm-if, only if something in the form matches that selector
//   data-each       one request for each value of these lists; data-none says what to choose if there is none
//   data-on-change  send on any change              data-go    then open this page, with the answer's {id}, or its job's project
//   data-done       then say this                   data-show  then show this field of the answer, to copy
//   data-keep       leave the fields as they are
import { request, settled } from "./api.js";
import { element, toast } from "./dom.js";
import { refresh, syncSelections } from "./live.js";
import { leaveFor, submitOnce } from "./once.js";
import "./upload.js";

function bodyOf(form, button) {
  const fields = new FormData(form, button);
  if (form.querySelector("input[type=file]")) return fields;
  const body = {};
  for (const [name, value] of fields) {
    if (name.endsWith("[]")) (body[name.slice(0, -2)] ??= []).push(value);
    else body[name] = value;
  }
  for (const box of form.querySelectorAll("input[type=checkbox][name]:enabled:not([name$='[]'])")) body[box.name] = box.checked;
  return body;
}

function bodiesOf(form, button) {
  const body = bodyOf(form, button);
  const names = form.dataset.each?.split(" ");
  if (!names) return [body];
  const shared = Object.fromEntries(Object.entries(body).filter(([name]) => !names.includes(name)));
  return names.flatMap((name) => (body[name] ?? []).map((value) => ({ ...shared, [name]: value })));
}

async function submit(form, button) {
  const { api, confirm: question, confirmIf, go, show, done, keep, none, onChange } = { ...form.dataset, ...button?.dataset };
  if (question && (!confirmIf || form.querySelector(confirmIf)) && !confirm(question)) return;
  const [method, url] = api.split(" ");
  form.querySelectorAll(":scope > .error[role], :scope > .secret").forEach((old) => old.remove());
  const bodies = bodiesOf(form, button);
  const errors = bodies.length ? [] : [none];
  let answer;
  for (const body of bodies) {
    answer = await request(method, url, body).then(settled).catch((error) => void errors.push(error.message));
  }
  if (!errors.length && go) return leaveFor(go.replace("{id}", answer?.result?.project ?? answer?.id));
  if (!errors.length && keep === undefined && onChange === undefined) form.reset();
  await refresh();
  if (!errors.length && done) toast(done);
  for (const text of new Set([...errors, ...(answer?.problems ?? []).slice(0, 5)])) {
    if (form.isConnected && !form.querySelector("table")) form.append(element("p", { class: "error", role: "alert" }, text));
    else toast(text);
  }
  if (show && answer) {
    const field = element("input", { readonly: "", value: answer[show] });
    form.append(element("label", { class: "secret" }, gettext("Copy this now. It is not shown again."), field));
    field.focus();
    field.select();
  }
}

function showParameters(form) {
  const chosen = new FormData(form);
  const methods = [...chosen.getAll("method"), ...chosen.getAll("method[]"), form.elements.field?.value];
  for (const label of form.querySelectorAll("[data-methods]")) {
    label.hidden = !label.dataset.methods.split(" ").some((method) => methods.includes(method));
    label.control.disabled = label.hidden; // or a bad value in it would stop the form unseen
  }
}

document.addEventListener("submit", (event) => {
  if (event.target.dataset.api) submitOnce(event, () => submit(event.target, event.submitter));
});

// The browser can only say what is wrong with a field that can be seen.
document.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);

document.addEventListener("change", ({ target }) => {
  if (!target.form) return;
  if ("all" in target.dataset) target.form.querySelectorAll("input[name$='[]']").forEach((box) => (box.checked = target.checked));
  if ("onChange" in target.form.dataset) target.form.requestSubmit();
  syncSelections();
  showParameters(target.form);
});

for (const form of document.forms) showParameters(form);
