// Colours Sass, CSS, TOML and YAML samples, so that the theme needs neither Pygments nor a CDN.
(() => {
  const TOKENS = {
    comment: /(?<=^|\s)(?:\/\/|# ).*/,
    string: /"[^"\n]*"/,
    keyword: /[@!][a-z-]+|^\[[\w.-]+\]$|^\w+(?=:)/,
    variable: /\$[\w-]+/,
    call: /[a-z][\w.-]*(?=\()/,
    number: /#[\da-f]{3,8}\b|(?<![\w\\/-])-?\d[\d.]*[a-z%]*/,
  };
  const groups = Object.entries(TOKENS).map(([name, pattern]) => `(?<${name}>${pattern.source})`);
  const anyToken = new RegExp(groups.join("|"), "gm");

  for (const code of document.querySelectorAll("pre > code")) {
    if (!/\blanguage-(sass|scss|css|toml|yaml)\b/.test(code.className)) continue;
    const text = code.textContent;
    const parts = [];
    let end = 0;
    for (const match of text.matchAll(anyToken)) {
      const span = document.createElement("span");
      span.className = `token-${Object.keys(TOKENS).find((name) => match.groups[name])}`;
      span.textContent = match[0];
      parts.push(text.slice(end, match.index), span);
      end = match.index + match[0].length;
    }
    code.replaceChildren(...parts, text.slice(end));
  }
})();
