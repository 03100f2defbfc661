// The editor page: sends what is typed to the server, and shows what comes back.

/** @typedef {{line: number | null, text: string}} Problem */
/** @typedef {{problems: Problem[], page?: string, symbols?: {name: string, hint: string}[]}} Answer */
/** @typedef {{source: string, working: string, values: Record<string, string>, replaced?: string}} Typed */

const STORAGE_KEY = "steiner-editor-1";
const PAUSE_MS = 120;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

const source = element("source", HTMLTextAreaElement);
const working = element("working", HTMLTextAreaElement);
const picker = element("picker", HTMLSelectElement);
const undo = element("undo", HTMLButtonElement);
const [lines, problems, fields, marks, page] = ["lines", "problems", "fields", "marks", "page"].map((id) => element(id, HTMLElement));

/** @returns {Typed | null} */
function stored() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "null");
  } catch {
    return null;
  }
}

/** @type {Record<string, string>} */
const builtins = await (await fetch("api/shapes")).json();
/** @type {Typed} */
const typed = { source: builtins.right_triangle, working: "", values: {}, ...stored() };
let latest = 0;
let timer = 0;

function store() {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(typed));
  } catch {
    // With storage turned off the editor still works; it only forgets.
  }
}

/**
 * @param {string} route
 * @param {string} [format]
 * @returns {Promise<Answer>}
 */
async function ask(route, format) {
  try {
    const reply = await fetch(`api/${route}`, { method: "POST", body: JSON.stringify({ ...typed, format }) });
    return reply.ok ? await reply.json() : { problems: [{ line: null, text: await reply.text() }] };
  } catch {
    return { problems: [{ line: null, text: "steiner serve is not running: start it again, and go on typing" }] };
  }
}

/**
 * @param {string} tag
 * @param {string} text
 * @param {string} [className]
 */
function make(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** @param {Problem[]} found */
function numberLines(found) {
  const isBad = (/** @type {number} */ line) => found.some((problem) => problem.line === line);
  lines.replaceChildren(...source.value.split("\n").map((_, index) => make("div", `${index + 1}`, isBad(index + 1) ? "bad" : "")));
  lines.scrollTop = source.scrollTop;
}

/** @param {NonNullable<Answer["symbols"]>} symbols */
function showFields(symbols) {
  // Making them afresh would take the cursor out of the one being typed in.
  if (fields.dataset.symbols === JSON.stringify(symbols)) return;
  fields.dataset.symbols = JSON.stringify(symbols);
  fields.replaceChildren(...symbols.map(({ name, hint }) => {
    const label = make("label", name);
    const value = Object.hasOwn(typed.values, name) ? typed.values[name] : "";
    const input = label.appendChild(Object.assign(document.createElement("input"), { name, value, placeholder: hint, autocomplete: "off" }));
    input.addEventListener("input", () => (typed.values[name] = input.value));
    return label;
  }));
}

/** @param {Problem[]} found */
function messages(found) {
  return found.map((problem) => make("pre", problem.text, "problem"));
}

async function redraw() {
  const turn = ++latest;
  const [derived, marked] = await Promise.all([ask("derive"), typed.working.trim() ? ask("check") : undefined]);
  if (turn !== latest) return;
  numberLines(derived.problems);
  problems.replaceChildren(...messages(derived.problems));
  source.ariaInvalid = `${derived.problems.length > 0}`;
  page.classList.toggle("stale", derived.page === undefined);
  if (derived.symbols) showFields(derived.symbols);
  if (derived.page !== undefined) page.innerHTML = derived.page;
  marks.innerHTML = marked?.page ?? "";
  if (marked && derived.page !== undefined) marks.append(...messages(marked.problems));
}

function changed() {
  Object.assign(typed, { source: source.value, working: working.value });
  undo.hidden = typed.replaced === undefined;
  store();
  clearTimeout(timer);
  timer = window.setTimeout(redraw, PAUSE_MS);
}

/** @param {string} text */
function load(text) {
  source.value = text;
  typed.values = {};
  delete fields.dataset.symbols;
  changed();
}

for (const [format, ending] of [["latex", "tex"], ["html", "html"]]) {
  element(format, HTMLButtonElement).addEventListener("click", async () => {
    const answer = await ask("derive", format);
    problems.replaceChildren(...messages(answer.problems));
    if (answer.page === undefined) return;
    const href = URL.createObjectURL(new Blob([answer.page]));
    Object.assign(document.createElement("a"), { href, download: `derivation.${ending}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

picker.append(...Object.keys(builtins).map((name) => new Option(name.replaceAll("_", " "), name)));
picker.addEventListener("change", () => {
  if (!picker.value) return;
  if (!Object.values(builtins).includes(source.value)) typed.replaced = source.value;
  load(builtins[picker.value]);
});
undo.addEventListener("click", () => {
  const text = typed.replaced ?? "";
  delete typed.replaced;
  picker.value = "";
  load(text);
});
source.addEventListener("scroll", () => (lines.scrollTop = source.scrollTop));
element("form", HTMLFormElement).addEventListener("input", changed);
element("form", HTMLFormElement).addEventListener("submit", (event) => event.preventDefault());
[source.value, working.value] = [typed.source, typed.working];
changed();
