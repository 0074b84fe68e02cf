export const projectUrl = `/api/v1/projects/${document.body.dataset.project}/`;

/** An entry's page as seen from this project, since several may feed its termbase. */
export const entryUrl = (id) => `/entries/${id}/?project=${document.body.dataset.project}`;

/** Children that are strings become text nodes, so nothing that a user wrote is ever read as markup. */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(3).filter((child) => child !== false && child != null));
  return node;
}

export const format = (template, values) => interpolate(template, values, true);
export const percent = (share) => `${Math.floor(100 * share)}%`;
export const localTime = (time) =>
  new Date(time).toLocaleString(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });

let toastTimer;
export function toast(text) {
  const box = document.getElementById("toast");
  box.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => box.replaceChildren(), 3000 + 40 * text.length);
}

/** A concordance line. `reach` shortens the text on each side of the match. */
export function sentence({ before, match, after, document }, lang, reach = Infinity) {
  const left = before.length > reach ? `…${before.slice(-reach).replace(/^\S{0,20} /, " ")}` : before;
  const right = after.length > reach ? `${after.slice(0, reach).replace(/ \S{0,20}$/, " ")}…` : after;
  return [element("span", { lang }, left, element("mark", {}, match), right), element("cite", {}, document)];
}
