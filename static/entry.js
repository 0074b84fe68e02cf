// The editor of one lexicon entry.
import { get, request } from "./api.js";
import { element, fill, projectUrl, sentence, toast } from "./dom.js";
import { offerLabel, offersFor } from "./offers.js";
import { leaveFor, submitOnce } from "./once.js";

const form = document.getElementById("entry");
const valuesIn = (part) => Object.fromEntries([...part.querySelectorAll("[name]")].map((field) => [field.name, field.value]));

const fieldsIn = (part) => Object.fromEntries([...part.querySelectorAll("[data-field]")].map((field) => [field.dataset.field, field.value]));

const isBlank = (term) => [...term.querySelectorAll("input, select, textarea")].every((field) => !field.value.trim());

function termsIn(sides) {
  const terms = [...form.querySelectorAll(`${sides} .term`)];
  return terms.filter((term) => !isBlank(term)).map((term) => ({ language: term.dataset.language, ...valuesIn(term), fields: fieldsIn(term) }));
}

function contents() {
  const concept = document.getElementById("concept");
  const bySection = (read) => Object.fromEntries([...form.querySelectorAll("[data-section]")].map((section) => [section.dataset.section, read(section)]));
  return {
    ...valuesIn(concept),
    fields: fieldsIn(concept),
    terms: termsIn("[data-side]:not([data-other])"),
    other_terms: termsIn("[data-other]"),
    definitions: bySection((section) => section.querySelector("[data-definition]").value),
    language_fields: bySection(fieldsIn),
  };
}

let saved = JSON.stringify(contents());
const isUnsaved = () => JSON.stringify(contents()) !== saved;

/** The empty field of a term that has a note or anything else, which could not be kept without it. */
function missingTerm() {
  const terms = [...form.querySelectorAll(".term")].filter((term) => !isBlank(term));
  return terms.map((term) => term.querySelector("[name=text]")).find((field) => !field.value.trim());
}

function refuse(text, field) {
  form.querySelector(".sticky .error")?.remove();
  form.querySelector(".sticky").append(element("span", { class: "error", role: "alert" }, text));
  field?.closest("details")?.setAttribute("open", "");
  field?.focus();
}

function addTerm(side, values = {}) {
  const template = side.querySelector("template");
  template.before(template.content.cloneNode(true));
  const term = template.previousElementSibling;
  for (const [name, value] of Object.entries(values)) term.querySelector(`[name=${name}]`).value = value;
  term.querySelector("input").focus();
}

/** A definition comes with its source, which the section keeps as a further field. */
function define(side, { text, document }) {
  const section = side.querySelector("[data-section]");
  const name = "definition source";
  const source = section.querySelector(`[data-field="${name}"]`) ?? section.appendChild(element("input", { type: "hidden", "data-field": name }));
  source.value = document;
  Object.assign(section.querySelector("[data-definition]"), { value: text }).focus();
}

async function drawOffers() {
  const sides = [...form.querySelectorAll("[data-side]:not([data-other])")];
  const [source, target = ""] = sides.map((side) => side.querySelector("[name=text]").value);
  if (!form.dataset.id || !form.querySelector(".offers") || form.querySelector("fieldset").disabled) return;
  for (const offer of await offersFor({ source, target })) {
    const side = sides.find((one) => one.dataset.side === offer.language);
    const isDefinition = offer.kind === "definition";
    const written = () => side.querySelector("[data-definition]").value.trim();
    if (offer.taken || (isDefinition && written())) continue;
    const take = ({ currentTarget }) => {
      if (isDefinition && written()) return toast(gettext("Empty the definition first."));
      currentTarget.remove();
      return isDefinition ? define(side, offer) : addTerm(side, { text: offer.text, status: "admitted", term_type: offer.kind });
    };
    const box = Object.assign(side.querySelector(".offers"), { hidden: false });
    box.append(element("button", { type: "button", click: take }, element("span", {}, "+ ", offerLabel(offer))));
  }
}

async function offerSentences(term) {
  const language = term.dataset.language;
  const list = term.querySelector(".sentences");
  const found = await get(`${projectUrl}concordance/`, { language, text: valuesIn(term).text, limit: 10 }).catch(() => null);
  if (!found) return toast(gettext("This is not a term of the documents."));
  const use = ({ before, match, after, document }) => () => {
    term.querySelector("[name=context_source]").value = document;
    Object.assign(term.querySelector("[name=context]"), { value: before + match + after }).focus();
    fill(list);
  };
  const choice = (example) => element("li", {}, element("button", { type: "button", click: use(example) }, sentence(example, language)));
  fill(list, found.examples.map(choice)).querySelector("button")?.focus();
}

form.addEventListener("click", ({ target }) => {
  if ("pick" in target.dataset) offerSentences(target.closest(".term"));
  if ("remove" in target.dataset) {
    target.closest("[data-side]").querySelector("[data-add]").focus();
    target.closest(".term").remove();
  }
  if ("add" in target.dataset) addTerm(target.closest("[data-side]"));
});
form.addEventListener("input", ({ target }) => target.closest("label")?.querySelector(".filled")?.remove());

async function save() {
  const { id, version, entries, via } = form.dataset;
  const body = contents();
  if (missingTerm()) return refuse(gettext("A term is empty. Type it, or remove it with all that is said of it."), missingTerm());
  try {
    const entry = await (id ? request("PUT", `/api/v1/entries/${id}/`, { ...body, version }) : request("POST", entries, body));
    saved = JSON.stringify(body);
    sessionStorage.setItem("bilex-saved", "yes");
    await leaveFor(`/entries/${entry.id}/${via}`);
  } catch (error) {
    refuse(error.message);
  }
}
form.addEventListener("submit", (event) => submitOnce(event, save));

// Splitting, merging, restoring and deleting act on the saved entry, and then leave the page.
for (const action of document.querySelectorAll("form[data-api*='/entries/'], form[data-api*='/merge/']")) {
  action.addEventListener("submit", (event) => {
    if (!isUnsaved()) return;
    event.preventDefault();
    event.stopPropagation();
    refuse(gettext("Save the entry first, or reload the page to drop your changes."), form.querySelector(".sticky button"));
  });
}

drawOffers();
addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
if (sessionStorage.getItem("bilex-saved")) toast(gettext("Saved."));
sessionStorage.removeItem("bilex-saved");
