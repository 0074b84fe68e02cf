// Loaded before the page is drawn, so that it never flashes in the other theme.
const root = document.documentElement;
if (localStorage.getItem("bilex-theme")) root.dataset.theme = localStorage.getItem("bilex-theme");

document.addEventListener("click", (event) => {
  if (event.target.id !== "theme") return;
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
  localStorage.setItem("bilex-theme", root.dataset.theme);
});
