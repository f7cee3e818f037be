// The Gantt chart's traces, made anew for each zoom from the table that Python wrote.
"use strict";

const LABEL_SIZE = 10.5;
const MOST_IMAGE_HEIGHT = 8000;
const FADED = 0.18;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `${LABEL_SIZE}px system-ui, sans-serif`;

function literal(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function readBars(table) {
  return table.bars.map(([name, lane, side, start, end, job, note]) => {
    const kind = table.kinds[name];
    const [offset, height] = kind.placements.at(side ?? -1);
    return { kind, lane, middle: lane + offset, height, side, start, end, job, note };
  });
}

function jobColours(table, bar) {
  return table.colours[bar.job % table.colours.length];
}

function hoverText(meta, bar) {
  const { jobs, lanes } = meta.table;
  const what = { processing: `step ${bar.note}`, clamping: bar.note }[bar.kind.name];
  const lines = [
    `${what ?? `${bar.kind.name} ${bar.note}`.trim()}, ${lanes[bar.lane]}`,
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
    LABEL_SIZE * (1.3 * lines.length - 0.3) <= depth &&
    lines.every((l) => ruler.measureText(l).width + 3 <= length);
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
  trace.marker.color = bars.map((bar) => jobColours(table, bar)[0]);
  trace.marker.line = { color: bars.map((b) => (b.end > b.start ? "white" : "black")), width: 0.6 };
  return Object.assign(trace, {
    text: bars.map((bar) => bar.label.text),
    textposition: "inside", insidetextanchor: "middle", constraintext: "none",
    textangle: label.upright ? -90 : 0,
    insidetextfont: { size: LABEL_SIZE, color: bars.map((bar) => jobColours(table, bar)[1]) },
  });
}

// A picture of the bars, for a view that has too many of them to stay quick as a plotly trace.
function ganttImage(table, bars, { range: [low, high], width }) {
  const depth = table.lanes.length;
  const canvas = document.createElement("canvas");
  canvas.width = 2 * width;
  canvas.height = Math.min(depth * table.laneHeight, MOST_IMAGE_HEIGHT);
  const pen = canvas.getContext("2d");
  const [across, down] = [canvas.width / (high - low), canvas.height / depth];
  for (const bar of bars) {
    const top = Math.round((bar.middle - bar.height / 2 + 0.5) * down);
    pen.fillStyle = bar.kind.colours?.[1] ?? jobColours(table, bar)[0];
    pen.fillRect((bar.start - low) * across, top, (bar.end - bar.start) * across, Math.round(bar.height * down) || 1);
  }
  const place = { xref: "x", yref: "y", x: low, y: -0.5, sizex: high - low, sizey: depth };
  return { source: canvas.toDataURL(), sizing: "stretch", ...place };
}

// The traces and images of a `view`: a range of time, its width, and any job to follow.
function ganttParts(meta, allBars, view) {
  const bars = allBars.filter((bar) => bar.end >= view.range[0] && bar.start <= view.range[1]);
  if (bars.length > meta.table.mostLiveBars) {
    // Plotly takes no drag on a chart without a trace.
    const data = [{ type: "scatter", x: [null], y: [null], showlegend: false }];
    return { data, images: [ganttImage(meta.table, bars, view)] };
  }
  const labelled = bars.map((bar) => ({ ...bar, label: barLabel(meta.table, bar, view) }));
  // All the labels of a trace share one angle.
  const data = Object.values(meta.table.kinds)
    .map((kind) => labelled.filter((bar) => bar.kind === kind))
    .flatMap((own) => [false, true].map((way) => own.filter((bar) => bar.label.upright === way)))
    .filter((group) => group.length)
    .map((group) => barTrace(meta, group, view));
  return { data, images: [] };
}
