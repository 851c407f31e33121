// Runs before the page is drawn, and before the theme's scripts.

// Where the storage is blocked or full, the page remembers only until it is left.
for (const name of ["localStorage", "sessionStorage"]) {
  try {
    window[name].setItem("pressmech-trial", "1");
    window[name].removeItem("pressmech-trial");
  } catch {
    const kept = new Map();
    const value = {
      getItem: (key) => kept.get(key) ?? null,
      setItem: (key, text) => void kept.set(key, String(text)),
      removeItem: (key) => void kept.delete(key),
    };
    Object.defineProperty(window, name, { value, configurable: true });
  }
}
document.documentElement.classList.toggle("no-code", localStorage.getItem("pressmech-code") === "hidden");

// The theme would settle "auto" late, and style the whole page twice.
if ((localStorage.getItem("mode") ?? "auto") === "auto")
  localStorage.setItem("theme", matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

// Sections out of sight wait (see page.js), but Back and a reload need true heights to find the reader's place.
// WebKit, which has no scroll anchoring, can neither scroll to a waiting section nor keep its place.
if (performance.getEntriesByType("navigation")[0]?.type === "navigate" && CSS.supports("overflow-anchor", "auto"))
  document.documentElement.classList.add("waiting");

// The theme's icons would otherwise search each new frame of a moving figure.
window.FontAwesomeConfig = { observeMutations: false };
