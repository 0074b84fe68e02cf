// What the documents offer for an entry: acronyms, long forms, spellings and definitions.
import { get } from "./api.js";
import { element, projectUrl } from "./dom.js";

const KINDS = {
  acronym: gettext("Acronym"),
  fullForm: gettext("Long form"),
  variant: gettext("Spelling"),
  definition: gettext("Definition"),
};

/** Offers are a help, so failing to get them is no error. */
export const offersFor = (pair) => get(`${projectUrl}offers/`, pair).then(({ results }) => results, () => []);

export const offerLabel = ({ kind, language, text }) => [element("b", {}, KINDS[kind]), " ", element("span", { lang: language }, text)];
