// The preview's page. Whatever comes from the server is set as text, never as HTML.
// The types mirror those of the same names in the Go package.

/** @typedef {{place: string, severity: string, message: string, rule: string, excerpt: string}} Problem */
/** @typedef {{total: number, tried: number, taken: number, failed: number, done: boolean}} Survey */
/** @typedef {{version: string, name: string, each: string, findings: ?Problem[], checked: boolean, rows: Survey}} State */
/** @typedef {{row: number, text: string, isCut: boolean, size: number, isHTML: boolean, isPDF: boolean, url: string}} Result */
/** @typedef {{name: string, value: string, isString: boolean}} Field */
/** @typedef {{row: number, line: number, first: boolean, last: boolean, fields: ?Field[], problems: ?Problem[], failed: boolean, result: ?Result}} View */
/** @typedef {{row: number, source: boolean, blanks: boolean, textTop: number, positions: string}} Choices */

/** What the user has chosen, which outlasts a reload of the tab. @type {Choices} */
const choices = { row: 1, source: false, blanks: false, textTop: 0, positions: "" };
try {
  Object.assign(choices, JSON.parse(sessionStorage.getItem("choices") ?? "{}"));
  addEventListener("pagehide", () => sessionStorage.setItem("choices", JSON.stringify(choices)));
} catch {
  // The browser allows no storage, so a reload starts afresh.
}

/** @type {State | undefined} */
let state;
/** @type {View | undefined} */
let view;
/** The request for a view that is under way. @type {AbortController | undefined} */
let pending;
let isSlow = false;
let isConnected = true;
/** The result has tried to replace itself with another site, which the page's policy forbids. */
let hasLeft = false;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const rowInput = /** @type {HTMLInputElement} */ (byId("row"));

/** @param {string} tag @param {string} className @param {(Node | string)[]} children */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Sets a text only if it differs, as a screen reader announces each change. @param {string} id @param {string} text */
function say(id, text, tone = "") {
  if (byId(id).textContent !== text) byId(id).textContent = text;
  byId(id).className = tone;
  byId(id).hidden = text === "";
}

/** What each part shows now. @type {Map<string, string>} */
const drawn = new Map();

/** Reports whether a part must be drawn again, which loses the selection in it. @param {string} id @param {unknown} content */
function differs(id, content) {
  const before = drawn.get(id);
  return drawn.set(id, JSON.stringify(content)).get(id) !== before;
}

/** @param {number} n */
const number = (n) => n.toLocaleString("en");
/** @param {number} n @param {string} noun */
const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
/** @param {Problem} problem */
const toneOf = (problem) => (problem.severity.endsWith("error") ? "error" : problem.severity);

/** Asks for the chosen row, or for the one that a move leads to, and cancels the request before. */
async function load(move = "") {
  pending?.abort();
  const request = (pending = new AbortController());
  const timer = setTimeout(() => {
    isSlow = true;
    draw();
  }, 300);
  try {
    const response = await fetch(`/.preview/view?row=${choices.row}&move=${move}`, { signal: request.signal });
    if (!response.ok) return; // a file has changed, and the next state asks again
    view = /** @type {View} */ (await response.json());
    choices.row = view.row || choices.row;
    pending = undefined;
    isSlow = false;
    drawn.delete("frames"); // its styles or pictures may be all that has changed
    drawn.delete("row");
    draw();
  } catch (error) {
    if (!request.signal.aborted && !(error instanceof TypeError)) throw error; // a lost connection is shown already
  } finally {
    clearTimeout(timer);
  }
}

function draw() {
  if (!state) return;
  // A fault that both the run and the checker find is shown once, in the run's words and with the checker's rule.
  const findings = state.findings ?? [];
  /** An error at an exact place, which the checker may put in other words. @param {Problem} p */
  const isFault = (p) => toneOf(p) === "error" && p.excerpt !== "";
  /** @param {Problem} a @param {Problem} b */
  const isSame = (a, b) => a.place === b.place && (a.message === b.message || isFault(a));
  const ofRun = (view?.problems ?? []).map((p) => ({ ...p, rule: findings.find((f) => isSame(p, f))?.rule ?? "" }));
  const problems = [...ofRun, ...findings.filter((f) => !ofRun.some((p) => isSame(p, f)))];
  drawStatus(state, problems);
  drawProblems(problems);
  drawRows(state);
  drawResult();
}

/** @param {State} state @param {Problem[]} problems */
function drawStatus(state, problems) {
  document.title = `${state.name} – sscript preview`;
  say("name", (byId("name").title = state.name));
  const [errors, warnings] = ["error", "warning"].map((tone) => problems.filter((p) => toneOf(p) === tone).length);
  const counts = [errors && count(errors, "error"), warnings && count(warnings, "warning")].filter(Boolean).join(", ");
  if (!isConnected) say("status", "Disconnected", "error");
  else if (isSlow || !view) say("status", "Running…");
  else if (counts) say("status", counts, errors ? "error" : "warning");
  else say("status", "Up to date", "good");
  byId("result").ariaBusy = String(pending !== undefined || !state.checked);
}

/** @param {Problem[]} problems */
function drawProblems(problems) {
  if (!differs("problems", problems)) return;
  byId("problems").hidden = problems.length === 0;
  byId("list").replaceChildren(...problems.map((p) => {
    const item = element("li", toneOf(p), element("strong", "", `${p.severity}: `), p.message);
    item.append(element("small", "", [p.place, p.rule && `[${p.rule}]`].filter(Boolean).join(" ")));
    // Splitting at a group leaves the carets at the odd positions.
    const parts = p.excerpt.split(/(?<=^ +\|[ \t]*)(\^+)$/m).map((part, i) => (i % 2 ? element("span", "carets", part) : part));
    if (p.excerpt) item.append(element("pre", "", ...parts));
    return item;
  }));
  showCarets();
}

/** Scrolls each source line that is too long for the window, so that its fault is in the middle. */
function showCarets() {
  for (const carets of byId("list").querySelectorAll(".carets")) {
    const excerpt = /** @type {HTMLElement} */ (carets.parentElement);
    const fault = carets.getBoundingClientRect();
    const box = excerpt.getBoundingClientRect();
    if (fault.right > box.right) excerpt.scrollLeft += fault.left - box.left - Math.max(box.width - fault.width, 0) / 2;
  }
}

/** @param {State} state */
function drawRows({ each, rows }) {
  byId("rows").hidden = byId("side").hidden = each === "";
  if (differs("row", choices.row) && !isTyping) rowInput.value = String(choices.row);
  // A disabled button would lose the focus.
  byId("previous").ariaDisabled = String(!view?.row || view.first);
  byId("next").ariaDisabled = String(!view?.row || view.last);
  byId("failing").hidden = rows.failed === 0;
  if (rows.total || rows.done) {
    const taken = rows.done && rows.taken < rows.total ? `, ${number(rows.taken)} chosen by --where` : "";
    say("total", rows.total ? `of ${number(rows.total)}${taken}` : "");
  }
  const failures = `${count(rows.failed, "row")} fail${rows.failed === 1 ? "s" : ""}`;
  const progress = `${Math.floor((100 * rows.tried) / (rows.total || 1))}%`;
  if (rows.failed) say("survey", rows.done ? failures : `${failures} in the first ${progress}`, "error");
  else if (!rows.done) say("survey", `Trying all rows… ${progress}`);
  else say("survey", rows.taken ? "No row fails" : "");

  const none = view?.failed ? "The row will appear here once the error is fixed." : "There is no row to show.";
  say("origin", view?.fields ? `${each}, line ${view.line}` : none);
  if (!differs("fields", view?.fields)) return;
  byId("fields").replaceChildren(...(view?.fields ?? []).map((field) =>
    element("div", "", element("dt", "", field.name), element("dd", field.isString ? "" : "value", field.value))));
}

function drawResult() {
  const result = view?.result;
  const hasPage = Boolean(result?.isHTML || result?.isPDF);
  const asPage = hasPage && !choices.source;
  byId("views").hidden = !hasPage;
  say("as-source", result?.isPDF ? "Text" : "Source");
  byId("as-page").ariaPressed = String(asPage);
  byId("as-source").ariaPressed = String(!asPage);
  byId("blanks").ariaChecked = String(choices.blanks && !asPage);
  byId("open").hidden = !result;
  byId("frames").hidden = !asPage;
  byId("text").hidden = !result || asPage;
  byId("result").classList.toggle("stale", Boolean(view?.failed) || !isConnected);
  const isNewFrame = asPage && differs("frames", result?.url);
  if (isNewFrame) hasLeft = false;
  if (!result) say("empty", !view ? "" : view.failed ? "The result will appear here once the error is fixed." : "There is nothing to show.");
  else say("empty", result.size === 0 && !asPage ? "The result is empty." : "");
  say("notice", [
    !isConnected && "sscript preview has stopped. Start it again on the same --port, and this page will follow.",
    result && view?.failed && `This is the last good result${result.row ? `, from row ${number(result.row)}` : ""}.`,
    hasLeft && asPage && "The result goes on to another site by itself, which cannot be shown here; Open follows it.",
    result?.isCut && !asPage && `Only the start of ${count(result.size, "byte")} is shown here; Open shows more.`,
  ].filter(Boolean).join(" "));

  if (!asPage) {
    drawn.delete("frames");
    byId("frames").replaceChildren();
  }
  if (!result || asPage) drawn.delete("text"); // hiding it loses its scroll position
  if (!result) return;
  byId("open").setAttribute("href", asPage ? result.url : `${result.url}&as=text`);
  if (isNewFrame) drawFrame(result);
  if (!asPage && differs("text", [result.text, choices.blanks])) drawText(result.text);
}

/** Loads a page behind the one before, which then goes, so that nothing flashes. @param {Result} result */
function drawFrame({ url, isPDF }) {
  const frame = document.createElement("iframe");
  if (!isPDF) frame.sandbox.add("allow-scripts"); // a browser shows no PDF in a sandbox
  frame.title = "The result as a page";
  frame.name = choices.positions; // frame.js reads it
  frame.src = `${url}&as=frame${isPDF ? "#navpanes=0&view=FitH" : ""}`;
  const reveal = () => {
    const hadFocus = byId("frames").contains(document.activeElement);
    while (frame.previousSibling) frame.previousSibling.remove();
    if (hadFocus && document.hasFocus()) frame.focus();
  };
  frame.addEventListener("load", reveal);
  setTimeout(reveal, 500); // a slow picture must not hold it up
  byId("frames").append(frame);
}

/** @param {string} text */
function drawText(text) {
  const lines = (text.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line) => {
    const made = element("div", "line");
    const parts = choices.blanks ? line.split(/( +|[\s\p{Cc}\p{Cf}])/u) : [line];
    parts.forEach((part, i) => {
      const kind = { " ": "space", "\t": "tab", "\r": "cr", "\n": "lf" }[part[0]] ?? "other";
      if (part) made.append(i % 2 ? element("span", kind, part) : part);
    });
    return made;
  });
  byId("text").replaceChildren(...lines);
  byId("text").scrollTop = choices.textTop;
  restoredTop = byId("text").scrollTop;
}

// A result that is too short for now does not make the position forgotten.
let restoredTop = 0;
byId("text").addEventListener("scroll", () => {
  if (byId("text").hidden || byId("text").scrollTop === restoredTop) return;
  choices.textTop = byId("text").scrollTop;
  restoredTop = -1;
});

/** The frames that have sent a message. @type {WeakSet<HTMLIFrameElement>} */
const heard = new WeakSet();

// Only a frame's first message is sure to come from frame.js, and not from the result. It brings a private channel.
addEventListener("message", ({ source, ports }) => {
  const frame = /** @type {?HTMLIFrameElement} */ (byId("frames").lastElementChild);
  if (!frame || source !== frame.contentWindow || heard.has(frame)) return;
  heard.add(frame);
  if (ports.length === 0) return;
  ports[0].onmessage = ({ data: { scroll, link } }) => {
    if (typeof scroll === "string") choices.positions = scroll;
    if (typeof link === "string" && /^(https?|mailto|tel):/.test(link)) open(link, "_blank", "noopener,noreferrer");
  };
});

addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
  hasLeft ||= effectiveDirective === "frame-src";
  draw();
});

/** @param {Partial<Choices>} chosen */
function choose(chosen) {
  Object.assign(choices, chosen);
  draw();
}

byId("as-page").addEventListener("click", () => choose({ source: false }));
byId("as-source").addEventListener("click", () => choose({ source: true }));
// Blanks show only in text, so the switch leads from a page to its source.
byId("blanks").addEventListener("click", () =>
  choose(byId("frames").hidden ? { blanks: !choices.blanks } : { blanks: true, source: true }));
for (const move of ["previous", "next", "previous-failing", "next-failing"]) {
  byId(move).addEventListener("click", () => byId(move).ariaDisabled === "true" || load(move));
}

let isTyping = false;
rowInput.addEventListener("input", () => (isTyping = true));
rowInput.addEventListener("blur", () => (isTyping = false));
rowInput.addEventListener("change", () => {
  const row = Math.min(Math.trunc(rowInput.valueAsNumber), 1e9);
  const isOneBack = row === choices.row - 1; // as by the arrow key, which must get past the rows that --where leaves out
  if (!isOneBack && !Number.isNaN(row)) choices.row = Math.max(row, 1);
  isTyping = false;
  load(isOneBack ? "previous" : "");
});

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const id = {
    n: "next", p: "previous", f: event.shiftKey ? "previous-failing" : "next-failing",
    v: choices.source ? "as-page" : "as-source", b: "blanks",
  }[event.key.toLowerCase()];
  if (!id || byId(id).closest("[hidden]")) return;
  event.preventDefault();
  byId(id).click();
});

/** @type {EventSource | undefined} */
let events;

// A browser allows a host only six connections, so a tab that is out of sight gives up its own.
function listen() {
  events?.close();
  if (document.hidden && state) return;
  events = new EventSource("/.preview/state");
  events.addEventListener("message", (event) => {
    const before = state;
    state = /** @type {State} */ (JSON.parse(event.data));
    if (state.version !== before?.version || !isConnected) load();
    isConnected = true;
    draw();
  });
  events.addEventListener("error", () => {
    isConnected = false;
    draw();
  });
}
addEventListener("resize", showCarets);
document.addEventListener("visibilitychange", listen);
listen();
