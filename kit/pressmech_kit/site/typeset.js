// Run by maths.py under Node, with MathJax's folder as its argument.
// Reads [[TeX, isDisplay], ...], and writes each formula's HTML and plain text, and their CSS.

const [SUB, SUP, END, GAP] = ["\ue000", "\ue001", "\ue002", "\u200b"];

function plain(node) {
  if (node.isToken) {
    const text = node.getText().replace(/[\u2061-\u2064]/g, "");
    if (/^[=<>≤≥≈≠+→]$/.test(text) || /^[a-z]{3,}$/.test(text)) return ` ${text} `;
    return node.kind === "mi" ? GAP + text : text;
  }
  const parts = node.childNodes.map((child) => (child ? plain(child) : ""));
  const [a, b, c] = parts.map((part) => part.replaceAll(GAP, "").trim());
  const whole = (text) => (/[ +−/]/.test(text) ? `(${text})` : text);
  // Digits join their letter, so that a search for k4 finds k₄.
  const low = (text) => (!text ? "" : /^\d+$/.test(text) ? text.replace(/\d/g, (n) => "₀₁₂₃₄₅₆₇₈₉"[n]) + GAP : SUB + text + END);
  const high = (text) => (!text ? "" : /^[′″‴]+$/.test(text) ? text : text === "∘" ? "°" : SUP + text + END);
  switch (node.kind) {
    case "msub": case "munder": case "msubsup": case "munderover": return parts[0] + low(b) + high(c);
    case "msup": return parts[0] + high(b);
    case "mover": return parts[0] + ({ "˙": "\u0307", "¨": "\u0308", "¯": "\u0304", "―": "\u0304" }[b] ?? b);
    case "mfrac": return `${whole(parts[0].trim())}/${whole(parts[1].trim())} `;
    case "msqrt": return `√${whole(parts[0].trim())}`;
    case "mspace": return " ";
    case "mphantom": return "";
    case "mtable": return parts.join("; ");
    default: return parts.join("");
  }
}

async function main(folder) {
  const MathJax = await require(`${folder}/node-main.js`).init({
    loader: { load: ["input/tex", "output/chtml"], paths: { mathjax: folder } },
    // MathJax has no Cyrillic of its own, and would set such subscripts too small.
    chtml: { mtextInheritFont: true, matchFontHeight: false, fontURL: "fonts" },
  });
  const { adaptor, output } = MathJax.startup, formulas = [];
  let tree;
  output.postFilters.add(({ math }) => void (tree = math.root));
  for (const [tex, display] of JSON.parse(require("fs").readFileSync(0, "utf-8"))) {
    const html = adaptor.outerHTML(await MathJax.tex2chtmlPromise(tex, { display }));
    formulas.push({
      // With no browser here, the width of a word in the page's own font is only a guess.
      html: html.replace(/(<mjx-utext[^>]*?) ?width: [\d.]+px;/g, "$1"),
      text: plain(tree).replace(/ +/g, " ").trim(),
      faulty: /<mjx-merror|color: red/.test(html),
    });
  }
  process.stdout.write(JSON.stringify({ formulas, css: adaptor.textContent(MathJax.chtmlStylesheet()) }));
}

main(process.argv[2]).catch((error) => {
  console.error(error);
  process.exit(1);
});
