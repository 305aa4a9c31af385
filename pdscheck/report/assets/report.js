"use strict";
const PAGE = 50;
const MOST_FOLDERS = 200;
const MOST_PRINTED = 1000;
const byId = (id) => document.getElementById(id);
const products = JSON.parse(byId("data").textContent);
const help = JSON.parse(byId("help").textContent);
const number = (value) => value.toLocaleString("en-US");
const folderOf = (path) => path.slice(0, Math.max(0, path.lastIndexOf("/"))) || ".";
let folder = null;
let matches = [];
let drawn = 0;

// Strings become text nodes, so nothing from a label is ever parsed as markup.
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children.filter(Boolean));
  return element;
}

function drawFinding(finding) {
  const places = [finding.data, finding.compared, finding.count && `${number(finding.count)} in all`];
  const advice = help[finding.code];
  return make("div", `finding ${finding.severity}`,
    make("p", "", make("span", "badge", finding.severity), make("code", "", finding.code),
      finding.requirements && make("strong", "", `${finding.requirements} `), finding.message),
    make("p", "place", places.filter(Boolean).join("; ")),
    finding.count && finding.examples &&
      make("ul", "place", ...finding.examples.map((example) => make("li", "", example))),
    finding.line && make("pre", "", make("span", "place", `${finding.line}  `), finding.excerpt),
    finding.reason && make("p", "place", `Waived: ${finding.reason}`),
    advice && make("details", "", make("summary", "", "Why it matters and how to mend it"),
      ...advice.map((paragraph) => make("p", "", paragraph))));
}

function drawMap([name, declared, found]) {
  const spans = [...declared, ...found];
  const end = spans.reduce((most, span) => Math.max(most, span[2]), 1);
  const describe = ([, start, stop, title]) => `${title}: ${number(start)} to ${number(stop - 1)}`;
  const drawSpan = (span) => {
    const [kind, start, stop, title] = span;
    const element = make("div", `span as-${kind}`, (stop - start) / end > 0.06 && title);
    element.style.left = `min(${(100 * start) / end}%, 100% - 3px)`;
    element.style.width = `${(100 * (stop - start)) / end}%`;
    element.title = describe(span);
    return element;
  };
  const track = (title, members) =>
    make("div", "track", make("span", "", title), make("div", "bar", ...members.map(drawSpan)));
  const tracks = make("div", "", track("Declared", declared), track("Found", found));
  tracks.setAttribute("aria-hidden", "true");
  const legend = spans.map((span) => make("li", "", make("span", `swatch as-${span[0]}`), describe(span)));
  return make("figure", "", make("figcaption", "", `Bytes of ${name}`), tracks,
    make("ul", "legend", ...legend));
}

function drawProduct([product, findings]) {
  const heading = [make("span", `badge ${product.status}`, product.status),
    make("span", "path", product.path), make("span", "about", product.about)];
  if (!findings.length) return make("div", "product", ...heading);
  const element = make("details", "product", make("summary", "", ...heading));
  for (const finding of findings) element.append(drawFinding(finding));
  for (const map of product.maps || []) element.append(drawMap(map));
  if (product.maps === null) {
    element.append(make("figure", "about", "So many products fail that this one has no byte map."));
  }
  element.open = true;
  return element;
}

function drawMore(count = PAGE) {
  byId("products").append(...matches.slice(drawn, drawn + count).map(drawProduct));
  drawn = Math.min(matches.length, drawn + count);
  const where = folder === null ? "" : ` in ${folder}`;
  byId("shown").textContent = `Showing ${number(drawn)} of ${number(matches.length)} that match${where}.`;
  byId("more").hidden = drawn >= matches.length;
}

function filter() {
  const [status, severity, rule] = ["status", "severity", "rule"].map((id) => byId(id).value);
  const words = byId("search").value.trim().toLowerCase();
  const has = (text) => text !== undefined && text.toLowerCase().includes(words);
  matches = [];
  for (const product of products) {
    if (folder !== null && folderOf(product.path) !== folder) continue;
    if (status === "findings" ? !product.findings : status && product.status !== status) continue;
    const pathFits = !words || has(product.path);
    const findings = (product.findings || []).filter((finding) =>
      (!rule || finding.code === rule) && (!severity || finding.severity === severity) &&
      (pathFits || [finding.message, finding.code, finding.requirements].some(has)));
    if (findings.length || (pathFits && !rule && !severity)) matches.push([product, findings]);
  }
  const order = { fail: 0, incomplete: 1, pass: 2 };
  matches.sort(([a], [b]) => order[a.status] - order[b.status]);
  drawn = 0;
  byId("products").replaceChildren();
  drawMore();
}

function showOnly(choice) {
  folder = choice.folder ?? null;
  byId("search").value = choice.search ?? "";
  byId("rule").value = choice.rule ?? "";
  byId("status").value = byId("severity").value = "";
  filter();
  byId("products-title").focus();
}

function drawFolders() {
  const counts = new Map();
  for (const { path, status } of products) {
    const name = folderOf(path);
    if (!counts.has(name)) counts.set(name, { fail: 0, incomplete: 0, pass: 0 });
    counts.get(name)[status] += 1;
  }
  const worstFirst = [...counts].sort(([, a], [, b]) => b.fail - a.fail || b.incomplete - a.incomplete);
  for (const [name, count] of worstFirst.slice(0, MOST_FOLDERS)) {
    const button = make("button", "link", name);
    button.dataset.folder = name;
    const cells = Object.values(count).map((each) => make("td", "number", number(each)));
    byId("folders").append(make("tr", "", make("td", "", button), ...cells));
  }
  if (counts.size > MOST_FOLDERS) {
    const rest = `and ${number(counts.size - MOST_FOLDERS)} more; search for one by its name`;
    byId("folders").append(make("tr", "", make("td", "about", rest)));
  }
}

for (const code of new Set([...document.querySelectorAll("[data-rule]")].map((each) => each.dataset.rule))) {
  byId("rule").append(new Option(code));
}
if (!products.some((product) => product.findings)) byId("status").value = "";
document.addEventListener("click", ({ target }) => target.matches(".link") && showOnly(target.dataset));
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.matches("input")) return;
  event.preventDefault();
  byId("search").focus();
});
byId("filters").addEventListener("input", filter);
byId("filters").addEventListener("submit", (event) => event.preventDefault());
byId("filters").addEventListener("reset", () => {
  folder = null;
  setTimeout(filter);
});
byId("more").addEventListener("click", () => drawMore());
window.addEventListener("beforeprint", () => drawMore(Math.max(0, MOST_PRINTED - drawn)));
drawFolders();
filter();
