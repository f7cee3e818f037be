// Times as they are shown. An axis stays in the shop's own times, and only its labels follow the
// wall clock, which is reckoned in UTC so that the reader's time zone cannot shift it.
"use strict";

const DAY = 86400;
const DAY_NAME = new Intl.DateTimeFormat("en-US", {
  weekday: "short", day: "numeric", month: "short", timeZone: "UTC",
});

function plainNumber(value) {
  return String(Number(value.toFixed(6)));
}

function wallClock(clock, time) {
  const moment = new Date(Date.parse(clock.start) + 1000 * Math.round(time * clock.seconds));
  const part = Object.fromEntries(DAY_NAME.formatToParts(moment).map((p) => [p.type, p.value]));
  return {
    day: `${part.weekday} ${part.day} ${part.month}`,
    time: moment.toISOString().slice(11, moment.getUTCSeconds() ? 19 : 16),
  };
}

function spanText(meta, start, end) {
  const length = `${plainNumber(end - start)} ${meta.unit}`;
  if (!meta.clock) return `${plainNumber(start)} to ${plainNumber(end)} ${meta.unit} (${length})`;
  const [from, to] = [start, end].map((time) => wallClock(meta.clock, time));
  return `${from.day} ${from.time} to ${to.day === from.day ? "" : `${to.day} `}${to.time} (${length})`;
}

// The settings of a time axis that is `width` pixels wide and shows `range`.
function clockTicks(clock, [low, high], width) {
  if (!clock) return {};
  const least = ((high - low) * clock.seconds) / Math.max(2, width / 85);
  const step = clock.steps.find((each) => each >= least) ?? Math.ceil(least / DAY) * DAY;
  const pastMidnight = (((Date.parse(clock.start) / 1000) % DAY) + DAY) % DAY;
  const ticks = { tickvals: [], ticktext: [], tickangle: 0 };
  let named = "";
  for (let count = Math.ceil((low * clock.seconds + pastMidnight) / step); ; count++) {
    const at = (count * step - pastMidnight) / clock.seconds;
    if (at > high) return ticks;
    const { day, time } = wallClock(clock, at);
    ticks.tickvals.push(at);
    ticks.ticktext.push(day === named ? time : `${time}<br>${day}`);
    named = day;
  }
}
