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

// The theme's icons would otherwise search each new frame of a moving figure.
window.FontAwesomeConfig = { observeMutations: false };
