export const byId = (id) => document.getElementById(id);
export const settings = byId("review").dataset;
export const isEditable = "editable" in settings;
export const isTermsOnly = "termsOnly" in settings; // the page asks whether each is a term, and not how it translates

export const VERDICTS = {
  open: gettext("Open"),
  accepted: gettext("Accepted"),
  rejected: gettext("Rejected"),
  not_a_term: gettext("Not a term"),
  no_equivalent: gettext("No equivalent"),
  later: gettext("Later"),
  kept: gettext("Kept"),
  known: gettext("Known"),
};

export const VARIANT_KINDS = {
  modification: gettext("modification"),
  coordination: gettext("coordination"),
  permutation: gettext("permutation"),
  "relational adjective": gettext("relational adjective"),
  prefix: gettext("prefix"),
  agglutination: gettext("agglutination"),
  acronym: gettext("acronym"),
};
