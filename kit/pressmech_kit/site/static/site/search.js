// The search page, and the marks on a page that is opened from it.
{
  // A number is one word, with its thousands and its decimals: 30 000, or an exercise's 2.1.
  const { all, make, say } = book, WORD = /\d+(?:\s\d{3}(?!\d))*(?:[.,]\d+)?|[\p{L}\p{Nd}₀-₉]+(?:['’ʼ]\p{L}+)?/gu;
  const fold = (word) => word.normalize("NFKC").toLowerCase().replace(/['’ʼ\s]/g, "").replace(",", ".");
  const wordsOf = (text) => (text.match(WORD) ?? []).map(fold);
  const address = new URL(location.href);

  // For each word of a query, a function that says how well a word of the book matches it.
  function matchers(query, stemmers) {
    const tables = [stemmers[document.documentElement.lang], ...Object.values(stemmers)].filter(Boolean).map(({ letters, rules }) =>
      ({ letters: new RegExp(letters), rules: rules.map(([from, to]) => [new RegExp(from, "g"), to]) }));
    const stem = (word) => (tables.find(({ letters }) => letters.test(word))?.rules ?? []).reduce((text, rule) => text.replace(...rule), word);
    return [...new Set(wordsOf(query))].map((wanted) => {
      const root = stem(wanted), known = new Map();
      const rate = (word) => {
        if (word === wanted) return 1;
        if (wanted.length > 2 && word.length > 2 && stem(word) === root) return 0.8;
        return wanted.length > 2 && word.startsWith(wanted) ? 0.4 : 0;
      };
      return (word) => known.get(word) ?? known.set(word, rate(word)).get(word);
    });
  }

  const hits = (text, tests) => [...text.matchAll(WORD)].filter(([word]) => tests.some((test) => test(fold(word))));

  function mark(root, tests) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT), texts = [];
    while (walker.nextNode()) texts.push(walker.currentNode);
    for (const text of texts) {
      if (text.parentElement.closest("pre, script, style, mjx-container, .live-figure, .answer-box, .save-figure, .solution, details.hint, .above-input")) continue;
      for (const { 0: word, index } of hits(text.data, tests).reverse()) {
        const range = new Range();
        range.setStart(text, index);
        range.setEnd(text, index + word.length);
        range.surroundContents(make("mark", { className: "found" }));
      }
    }
    for (const formula of all("span.math mjx-container", root))
      if (!formula.closest(".solution, details.hint, .answer-box") && hits(formula.getAttribute("aria-label"), tests).length) formula.classList.add("found");
  }

  // The index marks a subscript and a superscript with private characters.
  function rich(tag, text, tests, properties) {
    const element = make(tag, properties);
    let open = element;
    for (const part of text.split(/([\ue000-\ue002])/)) {
      if (part === "\ue002") open = open === element ? open : open.parentNode;
      else if (part === "\ue000" || part === "\ue001") open = open.appendChild(make(part === "\ue000" ? "sub" : "sup"));
      else open.append(part);
    }
    mark(element, tests);
    return element;
  }

  function excerpt(passage, tests) {
    const first = hits(passage, tests)[0]?.index ?? 0;
    const start = first > 90 ? passage.lastIndexOf(" ", first - 60) + 1 : 0, end = passage.indexOf(" ", start + 220);
    return (start ? "… " : "") + (end < 0 ? passage.slice(start) : `${passage.slice(start, end)} …`);
  }

  // A place must have every word. A heading counts most, then a passage that has them all.
  function rank(place, tests) {
    place.words ??= [place.heading, ...place.passages].map(wordsOf);
    const [heading, ...passages] = place.words.map((words) => tests.map((test) => words.reduce((best, word) => Math.max(best, test(word)), 0)));
    if (!tests.every((_, n) => heading[n] || passages.some((rates) => rates[n]))) return [];
    const sum = (rates) => rates.reduce((a, b) => a + b, 0), isRow = (n) => place.passages[n].includes(" · ");
    // A sentence makes a better excerpt than a table's row.
    const scores = passages.map((rates, n) => sum(rates) * (isRow(n) ? 0.75 : 1)), best = Math.max(0, ...scores);
    const score = sum(heading) * (3 + 4 / Math.max(1, place.words[0].length)) + 2 * best + Math.log1p(sum(scores));
    return [{ place, score, passage: place.passages[scores.indexOf(best)] ?? "" }];
  }

  async function searchPage(form) {
    const field = form.elements.q, count = document.getElementById("search-count"), list = document.getElementById("search-results");
    field.value ||= address.searchParams.get("q") ?? "";
    if (!field.value) field.focus();
    const { stemmers, places } = await book.load("_static/site/index.js", "bookIndex");
    function run() {
      const query = field.value.trim(), tests = matchers(query, stemmers);
      const found = tests.length ? places.flatMap((place) => rank(place, tests)).sort((a, b) => b.score - a.score) : [];
      count.textContent = found.length ? say("found", { count: found.length }) : query && say("none");
      list.replaceChildren(...found.map(({ place, passage }) => make("li", {},
        rich("a", place.heading, tests, { href: `${place.address}?${new URLSearchParams({ find: query })}#${place.anchor}` }),
        place.page === place.heading ? "" : rich("small", place.page, []),
        rich("p", excerpt(passage, tests), tests))));
      // Back returns to these results.
      if (query !== (new URL(location.href).searchParams.get("q") ?? "")) history.replaceState(null, "", `?${new URLSearchParams({ q: query })}`);
    }
    let timer;
    field.addEventListener("input", () => {
      clearTimeout(timer);
      timer = setTimeout(run, 200);
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      field.blur();
      clearTimeout(timer);
      run();
    });
    run();
  }

  async function markPage(query) {
    const { stemmers } = await book.load("_static/site/index.js", "bookIndex"), article = document.querySelector("article");
    mark(article, matchers(query, stemmers));
    const marks = all(".found", article), first = (book.target() ?? article).querySelector(".found");
    if (!marks.length) return;
    const clear = make("button", { type: "button", className: "unmark" }, say("unmark"));
    clear.addEventListener("click", () => {
      marks.forEach((found) => (found.matches("mark") ? found.replaceWith(...found.childNodes) : found.classList.remove("found")));
      clear.remove();
      address.searchParams.delete("find");
      history.replaceState(history.state, "", address.pathname + address.search + location.hash);
    });
    document.querySelector(".bd-header-article").append(clear);
    if (!first) return;
    if (document.readyState !== "complete") await new Promise((loaded) => addEventListener("load", loaded));
    book.unfold(first);
    book.hold(() => {
      book.target()?.scrollIntoView();
      if (first.getBoundingClientRect().bottom > innerHeight - 20) first.scrollIntoView({ block: "center" });
    });
  }

  const form = document.querySelector(".book-search");
  if (form) searchPage(form);
  else if (address.searchParams.get("find")) markPage(address.searchParams.get("find"));
}
