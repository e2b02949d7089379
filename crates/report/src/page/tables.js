// On a narrow screen the column that names a row stays in view. Scrolling then stops only where
// a whole column starts beside it, so that it never hides the first digits of a number.
function pin(area) {
  const table = area.querySelector("table[data-pin]");
  if (!table) return;
  const place = Number(table.dataset.pin);
  const headings = [...[...table.tHead.rows].at(-1).cells];
  for (const row of [headings[0].parentElement, ...table.tBodies[0].rows]) {
    row.cells[place]?.classList.add("pin");
  }
  area.classList.remove("pinned");
  const overflow = area.scrollWidth - area.clientWidth;
  if (overflow <= 1 || !matchMedia("(max-width: 600px)").matches) return;
  const left = (cell) => cell.getBoundingClientRect().left - table.getBoundingClientRect().left;
  const { width } = headings[place].getBoundingClientRect();
  const stops = headings.slice(place + 1).map((cell) => left(cell) - width);
  const last = stops.find((stop) => stop >= overflow) ?? overflow;
  area.style.setProperty("--pin", `${width}px`);
  area.style.setProperty("--tail", `${Math.ceil(last - overflow)}px`);
  area.classList.add("pinned");
}

// A table or chart that is wider than the screen says so.
const sizes = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    if (target.dataset.width !== `${target.clientWidth}`) pin(target);
    target.dataset.width = target.clientWidth;
    target.previousElementSibling.hidden = target.scrollWidth <= target.clientWidth + 1;
  }
});
for (const area of all(".scroll, .chart.wide")) {
  const what = area.matches(".scroll") ? "for more columns" : "for the rest";
  area.before(make("p", { className: "hint", hidden: true, textContent: `Scroll sideways ${what} →` }));
  sizes.observe(area);
}
