// Users' text reaches the page through textContent only.
"use strict";

for (const figure of document.querySelectorAll("figure")) {
  const choice = figure.querySelector("select");
  const show = () => {
    figure.querySelectorAll(".chart").forEach((chart, place) => {
      chart.hidden = place !== choice.selectedIndex;
    });
  };
  choice?.addEventListener("change", show);
}

// A table or chart that is wider than the screen says so.
const hints = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    target.previousElementSibling.hidden = target.scrollWidth <= target.clientWidth + 1;
  }
});
for (const area of document.querySelectorAll(".scroll, .chart.wide")) {
  const what = area.matches(".scroll") ? "for more columns" : "for the rest";
  const hint = { className: "hint", hidden: true, textContent: `Scroll sideways ${what} →` };
  area.before(Object.assign(document.createElement("p"), hint));
  hints.observe(area);
}

if (window.instances) showCases(window.instances);

function showCases(instances) {
  const PAGE = 100;
  const [VARIANT, STATUS, NODES, TIME] = [1, 2, 5, 7];
  const element = (id) => document.getElementById(id);
  const shared = instances[0][1].filter((param) => instances.every((it) => it[1].includes(param)));
  const all = instances.flatMap(([name, params, cases]) => {
    const described = (params) => {
      const words = params.map((param) => param.toLowerCase());
      return { params, words, text: `${name.toLowerCase()} ${words.join(" ")}` };
    };
    const unseeded = described(params);
    return cases.map(([variant, status, detail, figures, seed]) => {
      const instance = seed ? described([...params, seed]) : unseeded;
      return { instance, detail, values: [name, variant, status, ...figures] };
    });
  });
  let sorted = all;
  let matching = all;
  let start = 0;

  function line({ instance, detail, values }) {
    const row = document.createElement("tr");
    const own = instance.params.filter((param) => !shared.includes(param));
    [...values, own.join(", ")].forEach((value, column) => {
      const cell = row.insertCell();
      cell.className = column > STATUS && column <= TIME ? "number" : "name";
      if (value === null) cell.textContent = "–";
      else if (column === TIME) cell.textContent = value.toFixed(6);
      else cell.textContent = value.toLocaleString("en-US");
    });
    const status = row.cells[STATUS];
    if (detail && detail !== "search") status.textContent += ` (${detail})`;
    if (["wrong", "error"].includes(values[STATUS])) status.className = "words alarm";
    return row;
  }

  function draw() {
    const page = matching.slice(start, start + PAGE);
    const [first, last, count] = [start + 1, start + page.length, matching.length].map((number) =>
      number.toLocaleString("en-US"),
    );
    element("cases").tBodies[0].replaceChildren(...page.map(line));
    element("shown").textContent = page.length ? `${first}–${last} of ${count}` : "No case matches";
    element("previous").disabled = start === 0;
    element("next").disabled = start + PAGE >= matching.length;
  }

  function filter() {
    const words = element("search").value.toLowerCase().split(/[\s,]+/).filter(Boolean);
    const [variant, status] = [element("variant").value, element("status").value];
    // m=20 must not find m=200.
    const isExact = (word) => word.includes("=") && all.some((row) => row.instance.words.includes(word));
    const tests = words.map((word) =>
      isExact(word) ? (it) => it.words.includes(word) : (it) => it.text.includes(word),
    );
    matching = sorted.filter(
      ({ instance, values }) =>
        (!variant || values[VARIANT] === variant) &&
        (!status || values[STATUS] === status) &&
        tests.every((test) => test(instance)),
    );
    start = 0;
    draw();
  }

  function sort(heading, column) {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.children) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    const byText = new Intl.Collator("en", { numeric: true }).compare;
    const isOpen = (row) => column >= NODES && row.values[STATUS] !== "optimal";
    const order = (a, b) => {
      const [x, y] = [a.values[column], b.values[column]];
      if (column <= STATUS) return x === y ? 0 : byText(x, y);
      return isOpen(a) - isOpen(b) || (x === null) - (y === null) || x - y;
    };
    sorted = [...all].sort((a, b) => sign * order(a, b));
    filter();
  }

  element("cases").querySelectorAll("th button").forEach((button, column) => {
    button.addEventListener("click", () => sort(button.parentElement, column));
  });
  for (const id of ["search", "variant", "status"]) element(id).addEventListener("input", filter);
  for (const [id, step] of [["previous", -PAGE], ["next", PAGE]]) {
    element(id).addEventListener("click", () => {
      start += step;
      draw();
    });
  }
  filter();
}
