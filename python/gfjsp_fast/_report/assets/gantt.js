// The Gantt chart's traces, made anew for each zoom from the table that Python wrote.
"use strict";

// Beyond this many bars in view they are drawn as a few plain shapes, which stays quick.
const MOST_LIVE_BARS = 4000;
const LABEL_SIZE = 10.5;
const FADED = 0.18;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `${LABEL_SIZE}px system-ui, sans-serif`;

function literal(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function readBars(table) {
  return table.bars.map(([kind, middle, height, side, start, end, job, note]) => ({
    kind: table.kinds[kind], middle, height, side, start, end, job, note,
  }));
}

function jobColours(table, bar) {
  return table.colours[bar.job % table.colours.length];
}

function fillOf(table, bar) {
  return (bar.kind.colours ?? jobColours(table, bar))[0];
}

function hoverText(meta, bar) {
  const { jobs, lanes } = meta.table;
  const what = { processing: `step ${bar.note}`, clamping: bar.note }[bar.kind.name];
  const lines = [
    `${what ?? `${bar.kind.name} ${bar.note}`.trim()}, ${lanes[Math.round(bar.middle)]}`,
    spanText(meta, bar.start, bar.end),
    ...(bar.side === null ? [] : [`${["low", "high"][bar.side]} scenario`]),
  ].map(literal);
  return [...(bar.job === null ? [] : [`<b>${literal(jobs[bar.job])}</b>`]), ...lines].join("<br>");
}

// The best form of the job's name that fits the part of the bar in view, upright if need be.
function barLabel(table, bar, { range: [low, high], width, job }) {
  const none = { text: "", upright: false };
  if (bar.kind.colours || (job !== null && bar.job !== job)) return none;
  const across = ((Math.min(bar.end, high) - Math.max(bar.start, low)) / (high - low)) * width;
  const down = bar.height * table.laneHeight;
  const fits = (lines, length, depth) =>
    lines.length * LABEL_SIZE <= depth && lines.every((l) => ruler.measureText(l).width + 3 <= length);
  const forms = table.labels[bar.job].map((form) => form.split("\n"));
  const level = forms.find((lines) => fits(lines, across, down));
  const lines = level ?? (fits(forms.at(-1), down + 3, across) && forms.at(-1));
  return lines ? { text: lines.map(literal).join("<br>"), upright: !level } : none;
}

function barTrace(meta, bars, view) {
  const { table } = meta;
  const [{ kind, label }] = bars;
  const starts = bars.map((bar) => Math.max(bar.start, view.range[0]));
  const followed = (bar) => view.job === null || bar.job === view.job;
  const trace = {
    type: "bar", orientation: "h", name: kind.name, showlegend: Boolean(kind.colours),
    base: starts,
    x: bars.map((bar, k) => Math.min(bar.end, view.range[1]) - starts[k]),
    y: bars.map((bar) => bar.middle),
    width: bars.map((bar) => bar.height),
    customdata: bars.map((bar) => bar.job),
    hoverinfo: "text",
    hovertext: bars.map((bar) => hoverText(meta, bar)),
    marker: { opacity: bars.map((bar) => (followed(bar) || bar.job === null ? 1 : FADED)) },
  };
  if (kind.colours) {
    const [color, outline] = kind.colours;
    const hatch = { shape: "/", fgcolor: outline, bgcolor: color, size: 4, solidity: 0.25 };
    Object.assign(trace.marker, { color, line: { color: outline, width: 0.5 } });
    if (kind.name === "overdue") trace.hoverinfo = "skip";
    if (kind.name === "setup") trace.marker.pattern = hatch;
    return trace;
  }
  trace.marker.color = bars.map((bar) => fillOf(table, bar));
  trace.marker.line = { color: bars.map((b) => (b.end > b.start ? "white" : "black")), width: 0.6 };
  return Object.assign(trace, {
    text: bars.map((bar) => bar.label.text),
    textposition: "inside", insidetextanchor: "middle", constraintext: "none",
    textangle: label.upright ? -90 : 0,
    insidetextfont: { size: LABEL_SIZE, color: bars.map((bar) => jobColours(table, bar)[1]) },
  });
}

function plainShapes(table, bars) {
  const paths = new Map();
  for (const bar of bars) {
    const colour = bar.kind.name === "setup" ? bar.kind.colours[1] : fillOf(table, bar);
    const [top, bottom] = [-1, 1].map((way) => (bar.middle + (way * bar.height) / 2).toFixed(3));
    const [left, right] = [bar.start, bar.end].map((time) => time.toFixed(6));
    paths.set(colour, `${paths.get(colour) ?? ""}M${left},${top}H${right}V${bottom}H${left}Z`);
  }
  return [...paths].map(([fillcolor, path]) => ({ type: "path", path, fillcolor, line: { width: 0 } }));
}

// The traces, shapes and notes of a `view`: a range of time, its width, and any job to follow.
function ganttParts(meta, allBars, view) {
  const bars = allBars.filter((bar) => bar.end >= view.range[0] && bar.start <= view.range[1]);
  if (bars.length > MOST_LIVE_BARS) {
    const text = "Zoom in to see names and details.";
    const corner = { xref: "paper", yref: "paper", x: 0.5, y: 1, yanchor: "bottom" };
    return { data: [], shapes: plainShapes(meta.table, bars), notes: [{ text, showarrow: false, ...corner }] };
  }
  const labelled = bars.map((bar) => ({ ...bar, label: barLabel(meta.table, bar, view) }));
  // All the labels of a trace share one angle.
  const data = meta.table.kinds
    .map((kind) => labelled.filter((bar) => bar.kind === kind))
    .flatMap((own) => [false, true].map((way) => own.filter((bar) => bar.label.upright === way)))
    .filter((group) => group.length)
    .map((group) => barTrace(meta, group, view));
  return { data, shapes: [], notes: [] };
}
