// The address holds the view. Controls only change the address, and the page is drawn from it, so
// a shared link, a reload and Back all show the same. Users' text goes in through textContent only.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

const view = {
  painters: [],
  read: () => new URLSearchParams(location.hash.slice(1)),
  // An empty value is the default. A change that `amends` the last one makes no step for Back.
  change(values, amends = false) {
    const state = view.read();
    for (const [key, value] of Object.entries(values)) {
      if (value) state.set(key, value);
      else state.delete(key);
    }
    if (`${state}` === `${view.read()}`) return;
    const address = location.href.split("#")[0] + (`${state}` ? `#${state}` : "");
    history[amends ? "replaceState" : "pushState"](null, "", address);
    view.paint();
  },
  paint: () => view.painters.forEach((painter) => painter(view.read())),
  add(painter) {
    view.painters.push(painter);
    painter(view.read());
  },
};
for (const event of ["hashchange", "pageshow"]) addEventListener(event, view.paint);

// Sets a list to a value, or to its first if it has no such value.
function choose(list, value) {
  list.selectedIndex = Math.max(0, [...list.options].findIndex((option) => option.value === value));
}

all("figure").forEach((figure, place) => {
  const [list, key] = [figure.querySelector("select"), `chart${place + 1}`];
  const tip = make("output", { className: "tip" });
  figure.append(tip);
  figure.addEventListener("click", ({ target }) => {
    if (target.matches("circle, rect")) tip.textContent = target.textContent;
  });
  if (!list) return;
  list.addEventListener("change", () => view.change({ [key]: list.selectedIndex && list.value }));
  view.add((state) => {
    choose(list, state.get(key));
    all(".chart", figure).forEach((chart, at) => (chart.hidden = at !== list.selectedIndex));
  });
});

const folds = all("details");
for (const fold of folds) {
  fold.addEventListener("toggle", () => {
    const open = folds.flatMap((other, place) => (other.open ? [place + 1] : []));
    view.change({ open: open.join("-") }, true);
  });
}
view.add((state) => {
  const open = (state.get("open") ?? "").split("-");
  folds.forEach((fold, place) => (fold.open = open.includes(`${place + 1}`)));
});
