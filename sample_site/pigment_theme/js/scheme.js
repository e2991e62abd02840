// The switch between light and dark. It runs before the first paint, so the page never flashes.
(() => {
  const root = document.documentElement;
  const KEY = "pigment-scheme";

  // Storage throws where the visitor has blocked it; the switch then lasts for one page.
  try {
    if (localStorage[KEY]) root.dataset.scheme = localStorage[KEY];
  } catch {}

  addEventListener("DOMContentLoaded", () => {
    const button = document.querySelector(".scheme");
    button.hidden = false;
    button.addEventListener("click", () => {
      const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
      root.dataset.scheme = (root.dataset.scheme ?? system) === "dark" ? "light" : "dark";
      try {
        localStorage[KEY] = root.dataset.scheme;
      } catch {}
    });
  });
})();
