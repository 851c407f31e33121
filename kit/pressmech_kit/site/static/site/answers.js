// The answer boxes. They judge as `Answer` in page/exercise.py does.
{
  const { all, make, say } = book, KEY = "pressmech-answers", boxes = all(".answer-box");

  // By exercise: what was typed, and whether all of it was right.
  function stored() {
    try {
      return { ...JSON.parse(localStorage.getItem(KEY)) };
    } catch {
      return {};
    }
  }

  // What was typed, less the box's own unit, which another edition spells otherwise.
  function bare(answer) {
    const text = answer.querySelector("input").value.trim(), unit = answer.querySelector(".answer-unit").textContent.trim();
    return unit && text.endsWith(unit) ? text.slice(0, -unit.length).trim() || text : text;
  }

  function number(typed) {
    const text = typed.replace(/^±\s*/, "").replace(/[−–]/g, "-").replace(",", ".").replace(/(\d)\s(?=\d{3}(?!\d))/g, "$1");
    return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  }

  function judge(answer) {
    const field = answer.querySelector("input"), value = +answer.dataset.value, tolerance = +answer.dataset.tolerance;
    const given = number(bare(answer));
    if (Number.isNaN(given)) return tell(answer, "unread", say(/\d\s*[\p{L}°%]/u.test(bare(answer)) ? "unit" : "number"));
    if (Math.abs(given - value) <= tolerance * (1 + 1e-9)) return tell(answer, "right", make("b", {}, say("right")));
    const room = value ? tolerance / Math.abs(value) : 0.01;
    const slip = all("[data-slip]", answer).find(({ dataset }) => Math.abs(given - dataset.slip) <= room * Math.abs(dataset.slip) + 1e-12);
    // In English 1,200 may mean twelve hundred.
    const isDoubtful = bookData.decimalSign === "." && /^\D*[1-9]\d{0,2},\d{3}\D*$/.test(field.value);
    const isNear = tolerance && Math.abs(given - value) <= bookData.near * Math.abs(value);
    const cause = slip?.cloneNode(true).childNodes ?? (isNear ? [say("near")] : []);
    tell(answer, "wrong", make("b", {}, say("wrong")), " ", isDoubtful ? `${say("comma")} ` : "", ...cause);
  }

  function tell(answer, verdict, ...words) {
    answer.dataset.verdict = verdict;
    answer.querySelector("input").setAttribute("aria-invalid", verdict === "wrong" || verdict === "unread");
    answer.querySelector(".answer-verdict").replaceChildren(...words);
  }

  // A part that is left empty is not wrong: a student may check one part at a time.
  function check(box) {
    const answers = all(".answer", box), isTyped = (answer) => answer.querySelector("input").value.trim();
    answers.forEach((answer) => (isTyped(answer) ? judge(answer) : tell(answer, "")));
    const typed = Object.fromEntries(answers.map((answer) => [answer.querySelector("input").name, bare(answer)]));
    return answers.some(isTyped) ? { typed, solved: answers.every(({ dataset }) => dataset.verdict === "right") } : undefined;
  }

  const keep = (changes) => localStorage.setItem(KEY, JSON.stringify({ ...stored(), ...changes }));
  const count = make("span"), forget = make("button", { type: "button" }, say("forget"));
  const progress = make("p", { className: "progress-line", hidden: true }, count, " ", forget);

  function showProgress() {
    const kept = stored(), solved = (names) => names.filter((name) => kept[name]?.solved);
    const here = boxes.map(({ dataset }) => dataset.exercise);
    all(".solved-mark").forEach((mark) => mark.remove());
    for (const name of solved(here))
      document.getElementById(name)?.querySelector(".admonition-title")?.append(make("span", { className: "solved-mark" }, `✓ ${say("solved")}`));
    count.textContent = say("progress", { done: solved(here).length, all: here.length });
    progress.hidden = !here.some((name) => kept[name]);
    for (const [page, names] of Object.entries(bookData.exercises)) {
      const link = all(".bd-docs-nav a").find(({ pathname }) => pathname === new URL(`${page}.html`, book.root).pathname);
      const done = solved(names).length;
      if (done) link?.append(make("span", { className: "solved-mark" }, `✓ ${done}/${names.length}`));
    }
  }

  function restore() {
    const kept = stored();
    for (const box of boxes) {
      const name = box.dataset.exercise;
      for (const field of all("input", box)) field.value = kept[name]?.typed?.[field.name] ?? "";
      // The book may have been corrected since.
      const now = check(box);
      if (!now?.solved !== !kept[name]?.solved) keep({ [name]: now });
    }
    showProgress();
  }

  for (const box of boxes) {
    box.addEventListener("submit", (event) => {
      event.preventDefault();
      const result = check(box);
      if (!result) judge(box.querySelector(".answer"));
      keep({ [box.dataset.exercise]: result });
      showProgress();
    });
    box.addEventListener("input", ({ target }) => tell(target.closest(".answer"), ""));
    // A phone's number pad may have no minus.
    for (const sign of all(".answer-sign", box))
      sign.addEventListener("click", () => {
        const field = sign.nextElementSibling, text = field.value.trim();
        field.value = /^[-−]/.test(text) ? text.slice(1) : `−${text}`;
        field.dispatchEvent(new Event("input", { bubbles: true }));
        field.focus();
      });
  }
  forget.addEventListener("click", () => {
    keep(Object.fromEntries(boxes.map(({ dataset }) => [dataset.exercise, undefined])));
    restore();
  });
  if (boxes.length) document.querySelector("article").append(progress);
  restore();
  // Back and other tabs change the counts, and leave what is being typed here.
  book.whenStored(showProgress);
}
