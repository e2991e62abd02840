// Swaps a page's stylesheets as their Sass changes, with no reload. live.py is the other side.
(() => {
  if (window.pysassLive) return; // a page that replaces its body may run this again
  window.pysassLive = true;

  const POLL_MS = 250;
  const RETRY_MS = 1000;
  const LOAD_MS = 10000;
  const endpoint = new URL("styles", document.currentScript.src);
  const root = new URL("..", endpoint).pathname;
  const shown = new Map(); // the path of a stylesheet -> the version that the page has
  const swapped = new Map(); // the path of a stylesheet -> the CSSStyleSheet that we last put in
  const unreachable = new Set(); // addresses to wait at that did not answer
  let request = new AbortController();
  let asked = "";

  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  // After `pushState`, a relative `href` no longer tells what was loaded.
  const hrefOf = (link) => link.sheet?.href ?? link.href;
  const pathOf = (link) => new URL(hrefOf(link)).pathname;
  const links = () =>
    [...document.querySelectorAll('link[rel~="stylesheet" i]')].filter((link) =>
      hrefOf(link).startsWith(location.origin + "/"),
    );
  const paths = () => [...new Set(links().map(pathOf))];

  // The old link stays until the new one has loaded, so the page is never without styles.
  function swap(link, version) {
    const url = new URL(hrefOf(link));
    url.searchParams.set("pysass", version);
    const next = link.cloneNode();
    next.removeAttribute("integrity");
    next.href = url;
    if (link.disabled) {
      link.replaceWith(next); // a browser loads it when it is enabled
      next.disabled = true;
      return;
    }
    return new Promise((resolve, reject) => {
      const fail = () => reject(next.remove());
      const timer = setTimeout(fail, LOAD_MS);
      next.addEventListener("error", fail);
      next.addEventListener("load", () => {
        clearTimeout(timer);
        swapped.set(url.pathname, next.sheet);
        link.remove();
        resolve();
      });
      link.after(next);
    });
  }

  // A theme that navigates without reloading, as Material for MkDocs can, takes our link for a
  // stray, and puts the page's own back. A copy of the rules stands in until that has loaded.
  function coverWhileLoading(link) {
    const sheet = swapped.get(pathOf(link));
    if (!sheet || sheet.ownerNode?.isConnected || link.sheet || link.disabled) return;
    swapped.delete(pathOf(link));
    const copy = new CSSStyleSheet({ baseURL: link.href, media: link.media });
    copy.replaceSync([...sheet.cssRules].map((rule) => rule.cssText).join(""));
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, copy];
    const end = () =>
      (document.adoptedStyleSheets = document.adoptedStyleSheets.filter((each) => each !== copy));
    link.addEventListener("load", end);
    link.addEventListener("error", end);
  }

  async function show(path, { version, age }) {
    // At first the page's version is unknown. It is old if a save came after the page's request.
    const isOld = shown.has(path) ? shown.get(path) !== version : age < performance.now();
    if (isOld && version) {
      const old = links().filter((link) => pathOf(link) === path);
      await Promise.all(old.map((link) => swap(link, version)));
    }
    shown.set(path, version);
  }

  // With `seen`, a server that can wait answers only once something has changed.
  async function ask(address, seen) {
    const url = new URL(address, endpoint);
    const query = [["root", root], ["seen", seen], ...paths().map((path) => ["path", path])];
    url.search = new URLSearchParams(query);
    request = new AbortController();
    const response = await fetch(url, { signal: request.signal, cache: "no-store" });
    return response.json();
  }

  async function follow() {
    let waitAt = null;
    let seen = "";
    for (;;) {
      asked = paths().join();
      if (document.hidden || !asked) {
        await pause(POLL_MS);
        continue;
      }
      try {
        const reply = await ask(waitAt ?? endpoint, seen);
        await Promise.all(Object.entries(reply.sheets).map(([path, sheet]) => show(path, sheet)));
        seen = reply.state;
        waitAt = unreachable.has(reply.waitAt) ? null : reply.waitAt;
        if (!waitAt) await pause(POLL_MS);
      } catch (error) {
        if (error?.name === "AbortError") continue;
        // The server has stopped, or its port to wait at is out of this browser's reach.
        if (error && waitAt?.startsWith("http")) unreachable.add(waitAt);
        else await pause(RETRY_MS);
        waitAt = null;
        seen = "";
      }
    }
  }

  // A hidden tab gives its connection back, since a browser has only a few for each server.
  document.addEventListener("visibilitychange", () => request.abort());
  new MutationObserver(() => {
    links().forEach(coverWhileLoading);
    if (paths().join() !== asked) request.abort();
  }).observe(document.head, { childList: true });
  follow();
})();
