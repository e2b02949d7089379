if (window.instances) showCases(window.instances, window.commands);

function showCases(instances, commands) {
  const PAGE = 100;
  const KEYS = ["instance", "variant", "status", "bins", "lower_bound", "nodes", "work", "seconds"];
  const [NAME, VARIANT, STATUS, NODES, TIME] = [0, 1, 2, 5, 7];
  const element = (id) => document.getElementById(id);
  const headings = all("#cases th button");
  // `m = 20`, `M=20` and `m=20.0` are one parameter, and `m=200` is another.
  const fold = (text) => text.normalize().toLowerCase().replace(/\s*=\s*/g, "=");
  const canonical = (param) => param.replace(/=(\d*\.?\d+)$/, (_, number) => `=${Number(number)}`);
  const spellings = new Map();
  const word = (param) => {
    if (!spellings.has(param)) spellings.set(param, canonical(fold(param)));
    return spellings.get(param);
  };
  const shared = instances[0][1].filter((param) => instances.every((it) => it[1].includes(param)));
  const cases = instances.flatMap(([name, params, runs]) => {
    const described = (params) => {
      const words = params.map(word);
      return { params, words, text: `${fold(name)} ${words.join(" ")}` };
    };
    const unseeded = described(params);
    return runs.map(([variant, status, detail, figures, seed]) => {
      const instance = seed ? described([...params, seed]) : unseeded;
      return { instance, detail, seed, values: [name, variant, status, ...figures] };
    });
  });
  const known = [...new Set(spellings.values())];
  let sorted = { by: "", cases };
  let matching = { by: null, cases };

  // A test for each word of a search. A parameter whose value holds spaces is one word.
  function tests(search) {
    let rest = fold(search);
    const phrases = known.filter((param) => /[\s,]/.test(param)).sort((a, b) => b.length - a.length);
    const words = phrases.filter((phrase) => {
      const isThere = ` ${rest.replaceAll(", ", " , ")} `.includes(` ${phrase.replaceAll(", ", " , ")} `);
      if (isThere) rest = rest.replace(phrase, " ");
      return isThere;
    });
    words.push(...rest.split(/[\s,]+/).filter(Boolean));
    return words.map((word) => {
      const [key, value] = word.split("=");
      const exact = canonical(word);
      const isParameter = value && known.some((param) => param.startsWith(`${key}=`));
      return isParameter ? (it) => it.words.includes(exact) : (it) => it.text.includes(word);
    });
  }

  function sort(column, sign) {
    const byText = new Intl.Collator("en", { numeric: true }).compare;
    const isOpen = (row) => column >= NODES && row.values[STATUS] !== "optimal";
    const order = (a, b) => {
      const [x, y] = [a.values[column], b.values[column]];
      if (column <= STATUS) return x === y ? 0 : byText(x, y);
      return isOpen(a) - isOpen(b) || (x === null) - (y === null) || x - y;
    };
    return column < 0 ? cases : [...cases].sort((a, b) => sign * order(a, b));
  }

  const nameOf = ({ values, seed }) => [values[NAME], values[VARIANT], seed ?? ""].join(" ").trim();

  function line(it, chosen) {
    const row = make("tr");
    const own = it.instance.params.filter((param) => !shared.includes(param));
    [...it.values, own.join(", ").replaceAll("=", " = ")].forEach((value, column) => {
      const cell = row.insertCell();
      cell.className = column > STATUS && column <= TIME ? "number" : "name";
      cell.dataset.label = headings[column]?.textContent ?? "";
      if (value === null) cell.textContent = "–";
      else if (column === TIME) cell.textContent = value.toFixed(6);
      else cell.textContent = value.toLocaleString("en-US");
    });
    const status = row.cells[STATUS];
    if (it.detail && it.detail !== "search") status.textContent += ` (${it.detail})`;
    if (["wrong", "error"].includes(it.values[STATUS])) status.className = "words alarm";
    const isChosen = nameOf(it) === chosen;
    const name = make("button", { className: "link", textContent: it.values[NAME], ariaExpanded: isChosen });
    name.addEventListener("click", () => {
      view.change({ case: isChosen ? "" : nameOf(it) }, true);
      element("cases").querySelector("[aria-expanded=true]")?.focus();
    });
    row.cells[NAME].replaceChildren(name);
    return isChosen ? [row, commandRow(it)] : [row];
  }

  function commandRow({ values, seed }) {
    const quote = (word) => (/^[\w.,:+=\/-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
    const [write, run] = commands[values[VARIANT]];
    const lines = [write, seed ? [...run, `--${seed}`] : run].map((words) =>
      [...words, `--instance=${values[NAME]}`].map(quote).join(" "),
    );
    const row = make("tr", { className: "commands" });
    const cell = Object.assign(row.insertCell(), { colSpan: KEYS.length + 1 });
    const lead = "To write the instance as a file, and to run this case, from the top of the checkout:";
    cell.append(make("p", { textContent: lead }), ...lines.map((textContent) => make("pre", { textContent })));
    return row;
  }

  view.add((state) => {
    const [search, order] = [state.get("q") ?? "", state.get("sort") ?? ""];
    if (element("search").value !== search) element("search").value = search;
    const [variant, status] = ["variant", "status"].map((id) => {
      choose(element(id), state.get(id));
      return element(id).value;
    });
    const [column, sign] = [KEYS.indexOf(order.replace(/^-/, "")), order.startsWith("-") ? -1 : 1];
    headings.forEach(({ parentElement }, place) => {
      parentElement.ariaSort = place === column ? (sign > 0 ? "ascending" : "descending") : null;
    });
    if (sorted.by !== order) sorted = { by: order, cases: sort(column, sign) };
    const by = JSON.stringify([search, order, variant, status]);
    if (matching.by !== by) {
      const wanted = tests(search);
      const fits = ({ instance, values }) =>
        (!variant || values[VARIANT] === variant) &&
        (!status || values[STATUS] === status) &&
        wanted.every((test) => test(instance));
      matching = { by, cases: sorted.cases.filter(fits) };
    }
    const count = matching.cases.length;
    const pages = Math.max(1, Math.ceil(count / PAGE));
    const page = Math.min(Math.max(1, parseInt(state.get("page"), 10) || 1), pages);
    const shown = matching.cases.slice((page - 1) * PAGE, page * PAGE);
    const [first, last, total] = [(page - 1) * PAGE + 1, (page - 1) * PAGE + shown.length, count].map((number) =>
      number.toLocaleString("en-US"),
    );
    element("cases").tBodies[0].replaceChildren(...shown.flatMap((it) => line(it, state.get("case"))));
    element("shown").textContent = count ? `${first}–${last} of ${total}` : "No case matches";
    for (const [id, to] of [["previous", page - 1], ["next", page + 1]]) {
      element(id).disabled = to < 1 || to > pages;
      element(id).onclick = () => view.change({ page: to > 1 && to });
    }
  });

  // One spell of typing is one step for Back.
  let typedTo = null;
  element("search").addEventListener("input", ({ target }) => {
    view.change({ q: target.value, page: "" }, typedTo === location.href);
    typedTo = location.href;
  });
  element("search").addEventListener("change", () => (typedTo = null));
  for (const id of ["variant", "status"]) {
    element(id).addEventListener("input", ({ target }) => view.change({ [id]: target.value, page: "" }));
  }
  headings.forEach((button, column) => {
    const order = () => (button.parentElement.ariaSort === "ascending" ? "-" : "") + KEYS[column];
    button.addEventListener("click", () => view.change({ sort: order(), page: "" }));
  });

  // These are made here, so that they hold the rows that the reader has chosen.
  function download(ending, lines) {
    const name = `${location.pathname.split("/").at(-1).replace(/\.html$/, "")}.${ending}`;
    const href = URL.createObjectURL(new Blob([`${lines.join("\n")}\n`]));
    make("a", { href, download: name }).click();
  }
  element("csv").addEventListener("click", () => {
    const text = (value) => `"${value.replace(/^(\s*[=+@-]|[\t\r])/, "'$1").replaceAll('"', '""')}"`;
    const field = (value) => (typeof value === "string" ? text(value) : (value ?? ""));
    const row = (it) => [...it.values, it.instance.params.join(", ")].map(field).join(",");
    download("csv", [`${KEYS},parameters`, ...matching.cases.map(row)]);
  });
  element("latex").addEventListener("click", () => {
    const sign = (c) => {
      const code = c.codePointAt(0);
      if (code < 32) return " ";
      if (code < 127) return `{\\ttfamily\\char${code}}`;
      return `{[U+${code.toString(16).toUpperCase().padStart(4, "0")}]}`;
    };
    const cell = (value) => `${value ?? "--"}`.replace(/[^A-Za-z0-9 .,:;+=()\/-]/gu, sign);
    const row = (cells) => `${cells.map(cell).join(" & ")} \\\\`;
    download("tex", [
      "% \\input this file in a document that loads booktabs and longtable.",
      "\\begin{longtable}{lllrrrrr}\\toprule",
      `${row(headings.map((button) => button.textContent))}\\midrule\\endhead`,
      ...matching.cases.map((it) => row(it.values)),
      "\\bottomrule\\end{longtable}",
    ]);
  });
}
