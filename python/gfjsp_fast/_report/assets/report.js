// Draws the charts, and swaps in another schedule of a front.
"use strict";

const PRINT_WIDTH = 1060;
const CONFIG = {
  displaylogo: false,
  typesetMath: false,
  showTips: false,
  doubleClick: "reset",
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
};
const NO_TOOLS = { ...CONFIG, displayModeBar: false };

// For each figure on the page, the function that draws it at a given width.
const painters = new WeakMap();
let printing = false;

function widthOf(figure) {
  if (!printing) return figure.clientWidth;
  return figure.classList.contains("half") ? PRINT_WIDTH / 2 : PRINT_WIDTH;
}

// Each of these sets a chart up, and returns the function that draws it.
const KINDS = {
  plain(chart, figure, { data, layout }) {
    if (layout.meta) return timed(chart, figure, layout, () => ({ data, images: [] }));
    const config = layout.xaxis.fixedrange ? NO_TOOLS : CONFIG;
    return () => Plotly.react(chart, data, { ...layout, width: widthOf(figure) }, config);
  },

  gantt(chart, figure, { data, layout }) {
    const { table, ...rest } = layout.meta;
    const bars = readBars(table);
    let job = null;
    const paint = timed(chart, figure, { ...layout, meta: rest }, (range, width) => {
      const parts = ganttParts(layout.meta, bars, { range, width, job });
      return { ...parts, data: [...parts.data, ...data] };
    });
    return once(paint, () => chart.on("plotly_click", ({ points: [point] }) => {
      job = point.customdata === job ? null : point.customdata ?? null;
      paint();
    }));
  },

  front(chart, figure, { data: [points, ring], layout }) {
    const paint = () => {
      const shown = Number(document.body.dataset.schedule);
      const data = [points, { ...ring, x: [points.x[shown]], y: [points.y[shown]] }];
      return Plotly.react(chart, data, { ...layout, width: widthOf(figure) }, CONFIG);
    };
    return once(paint, () => chart.on("plotly_click", (event) => show(event.points[0].pointIndex)));
  },
};

// A chart takes listeners only after its first drawing.
function once(paint, listen) {
  let listening = false;
  return () => {
    const done = paint();
    if (!listening) listen();
    listening = true;
    return done;
  };
}

// A chart over time, whose ticks and `partsFor` a range are worked out anew after each zoom.
function timed(chart, figure, layout, partsFor) {
  const { clock, end } = layout.meta;
  let range = [0, end];
  const paint = () => {
    const width = widthOf(figure);
    const inner = width - 26 - Math.max(40, ...(layout.yaxis.ticktext ?? []).map(labelWidth));
    const { data, images } = partsFor(range, inner);
    return Plotly.react(chart, data, {
      ...layout,
      width,
      dragmode: chart.layout?.dragmode,
      xaxis: { ...layout.xaxis, range: [...range], ...clockTicks(clock, range, inner) },
      images,
    }, CONFIG);
  };
  return once(paint, () => chart.on("plotly_relayout", (change) => {
    if (!Object.keys(change).some((key) => key.startsWith("xaxis"))) return;
    range = change["xaxis.autorange"] ? [0, end] : [...chart.layout.xaxis.range];
    paint();
  }));
}

function labelWidth(text) {
  return 1.1 * ruler.measureText(text).width;
}

function paintFigure(figure) {
  if (!painters.has(figure)) {
    const spec = JSON.parse(figure.querySelector("script").textContent);
    painters.set(figure, KINDS[figure.dataset.kind](figure.querySelector(".chart"), figure, spec));
  }
  return painters.get(figure)();
}

function paintAll() {
  document.querySelectorAll("figure").forEach(paintFigure);
}

// The sections of each of a front's schedules, or of one large schedule, as gzipped HTML.
const packed = JSON.parse(document.getElementById("schedules").textContent);
let wanted = null;

async function sectionsOf(number) {
  const bytes = Uint8Array.from(atob(packed[number]), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const holder = document.createElement("template");
  holder.innerHTML = await new Response(stream).text();
  return [...holder.content.children];
}

async function show(number) {
  if (number === wanted || !(number in packed)) return;
  wanted = number;
  const sections = await sectionsOf(number);
  if (number !== wanted) return;
  const anchor = document.getElementById("front");
  const top = anchor.getBoundingClientRect().top;
  for (const section of sections) {
    const old = document.getElementById(section.id);
    old.querySelectorAll(".chart").forEach((chart) => Plotly.purge(chart));
    old.replaceWith(section);
  }
  // The cards above may have changed in height, and the front must stay under the pointer.
  scrollBy(0, anchor.getBoundingClientRect().top - top);
  document.body.dataset.schedule = number;
  await refresh();
}

async function refresh() {
  const shown = document.body.dataset.schedule;
  for (const button of document.querySelectorAll(".chooser button")) {
    button.setAttribute("aria-pressed", button.value === shown);
  }
  document.querySelectorAll(".chooser select").forEach((list) => (list.value = shown));
  // One chart at a time, so that the first are on the screen while the rest are drawn.
  for (const figure of document.querySelectorAll("figure")) {
    await paintFigure(figure);
    await new Promise((resume) => setTimeout(resume));
    if (shown !== document.body.dataset.schedule) return;
  }
  document.body.dataset.drawn = shown;
}

for (const control of document.querySelectorAll(".chooser button, .chooser select")) {
  const event = control.tagName === "SELECT" ? "change" : "click";
  control.addEventListener(event, () => show(Number(control.value)));
}
document.getElementById("print").addEventListener("click", () => print());

// A folded table is kept as text until it is opened, since a large one would slow the whole page.
function fill(details) {
  const rows = details.querySelector("script");
  if (!rows) return;
  details.querySelector("tbody").innerHTML = JSON.parse(rows.textContent);
  rows.remove();
}
document.addEventListener("toggle", (event) => fill(event.target), true);

let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details:not([open])")];
  unfolded.forEach(fill);
  unfolded.forEach((details) => (details.open = true));
  printing = true;
  paintAll();
});
addEventListener("afterprint", () => {
  unfolded.forEach((details) => (details.open = false));
  printing = false;
  paintAll();
});
let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(paintAll, 150);
});

const opening = Number(document.body.dataset.schedule);
if ("waiting" in document.body.dataset) {
  show(opening);
} else {
  wanted = opening;
  refresh();
}
