// The editor of one lexicon entry.
import { get, request } from "./api.js";
import { element, fill, projectUrl, sentence, toast } from "./dom.js";

const form = document.getElementById("entry");
const valuesIn = (part) => Object.fromEntries([...part.querySelectorAll("[name]")].map((field) => [field.name, field.value]));

const fieldsIn = (part) => Object.fromEntries([...part.querySelectorAll("[data-field]")].map((field) => [field.dataset.field, field.value]));

function termsIn(sides) {
  const terms = [...form.querySelectorAll(`${sides} .term`)];
  return terms.map((term) => ({ language: term.dataset.language, ...valuesIn(term), fields: fieldsIn(term) })).filter((term) => term.text.trim());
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
  if ("add" in target.dataset) {
    const template = target.previousElementSibling;
    template.before(template.content.cloneNode(true));
    template.previousElementSibling.querySelector("input").focus();
  }
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { id, version } = form.dataset;
  const body = contents();
  form.querySelector(".sticky .error")?.remove();
  try {
    const entry = await (id ? request("PUT", `/api/v1/entries/${id}/`, { ...body, version }) : request("POST", `${projectUrl}lexicon/`, body));
    saved = JSON.stringify(body);
    sessionStorage.setItem("bilex-saved", "yes");
    location.assign(`/entries/${entry.id}/`);
  } catch (error) {
    form.querySelector(".sticky").append(element("span", { class: "error", role: "alert" }, error.message));
  }
});

addEventListener("beforeunload", (event) => JSON.stringify(contents()) !== saved && event.preventDefault());
if (sessionStorage.getItem("bilex-saved")) toast(gettext("Saved."));
sessionStorage.removeItem("bilex-saved");
