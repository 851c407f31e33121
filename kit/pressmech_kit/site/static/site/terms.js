// A term shows its glossary entry in place: under the mouse, in focus, or at a tap.
{
  const { all, make } = book, tip = make("div", { id: "term-tip", hidden: true });
  const termAt = (element) => {
    const link = element.closest?.("article a[href*='#']:not(#search-results a)");
    return link?.pathname.endsWith("/glossary.html") && Object.hasOwn(bookData.terms, link.hash.slice(1)) ? link : null;
  };
  let shown, timer, isTouch = false;

  function hide() {
    clearTimeout(timer);
    shown?.removeAttribute("aria-describedby");
    shown = null;
    tip.hidden = true;
  }

  function show(term) {
    hide();
    shown = term;
    term.setAttribute("aria-describedby", tip.id);
    tip.innerHTML = bookData.terms[term.hash.slice(1)];
    for (const link of all("a", tip)) link.href = new URL(link.getAttribute("href"), term.href);
    tip.append(make("a", { href: term.href, className: "to-glossary" }, book.say("glossary")));
    tip.hidden = false;
    const word = term.getBoundingClientRect(), { offsetWidth: width, offsetHeight: height } = tip;
    const left = Math.max(8, Math.min(word.left, document.documentElement.clientWidth - width - 8));
    const isAbove = word.bottom + height + 12 > innerHeight && word.top - height > 56;
    tip.style.left = `${scrollX + left}px`;
    tip.style.top = `${scrollY + (isAbove ? word.top - height - 6 : word.bottom + 6)}px`;
  }

  const soon = (action, delay) => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
  tip.setAttribute("role", "tooltip");
  document.body.append(tip);
  document.addEventListener("pointerdown", ({ pointerType, target }) => {
    isTouch = pointerType !== "mouse";
    if (!tip.contains(target) && !termAt(target)) hide();
  });
  document.addEventListener("pointerover", ({ pointerType, target }) => {
    if (pointerType !== "mouse") return;
    const term = termAt(target);
    if (tip.contains(target) || (term && term === shown)) clearTimeout(timer);
    else if (term) soon(() => show(term), 120);
    else soon(hide, 250);
  });
  // A tap shows the meaning, and does not leave the page.
  document.addEventListener("click", (event) => {
    const term = termAt(event.target);
    if (term && isTouch) {
      event.preventDefault();
      term === shown ? hide() : show(term);
    } else if (event.target.closest("a")) hide();
  });
  document.addEventListener("keydown", ({ key }) => {
    isTouch = false;
    if (key === "Escape") hide();
  });
  document.addEventListener("keyup", ({ key, target }) => key === "Tab" && (termAt(target) ? show(termAt(target)) : hide()));
}
