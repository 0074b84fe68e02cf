export const settings = document.getElementById("review").dataset;
export const isEditable = "editable" in settings;

export const VERDICTS = {
  open: gettext("Open"),
  accepted: gettext("Accepted"),
  rejected: gettext("Rejected"),
  not_a_term: gettext("Not a term"),
  no_equivalent: gettext("No equivalent"),
  later: gettext("Later"),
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

/** As the server compares spellings. */
export const squash = (text) => text.normalize("NFKC").toLowerCase().replace(/[\s\-‐‑'’・]+/g, "");
