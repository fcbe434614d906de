// What each policy and service has been doing, with the length of each outage, and the events.

import { byId, clock, duration, html, render, svg, tone } from "./dom.js";
import { COLOURS } from "./map.js";

const WIDTH = 920;
const LEFT = 120;
const RIGHT = WIDTH - 24;
const LANE = 44;
const MOST_LANES = 6;
const MOST_EVENTS = 100;
const SECONDS_A_TICK = [1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 86400];

export function drawTimeline(page) {
  const now = Date.parse(page.time);
  const lanes = lanesOf(page);
  const events = lanes.flatMap((lane) => lane.events);
  const failovers = events.filter((event) => event.outageMillis !== null);
  // From a little before the oldest of the last few failovers.
  const times = (failovers.length ? failovers : events)
    .map((event) => event.at - event.outageMillis)
    .sort((a, b) => b - a);
  const wanted = Math.max(20_000, 1.3 * (now - (times.slice(0, 8).pop() ?? now)));
  const known = events.reduce((most, event) => Math.max(most, now - event.at + event.outageMillis), 1000);
  const span = Math.min(wanted, 1.02 * known);
  const x = (time) => Math.max(LEFT, RIGHT - ((now - time) / span) * (RIGHT - LEFT));
  const bottom = lanes.length * LANE + 4;
  const chart = byId("timeline");
  chart.setAttribute("viewBox", `0 0 ${WIDTH} ${lanes.length ? bottom + 24 : 1}`);
  chart.replaceChildren(
    ...(lanes.length ? ticks(now, span, x, bottom) : []),
    ...lanes.map((lane, i) => laneShape(lane, i * LANE, x)),
  );
  const latest = page.events.slice(-MOST_EVENTS).reverse();
  render(byId("events"), latest, () => html("table", {}, html("tbody", {}, latest.map(eventRow))));
}

function lanesOf(page) {
  const lanes = new Map();
  for (const event of page.events.filter((each) => ["policy", "service"].includes(each.kind))) {
    const name = event.kind === "policy" ? event.subject : `${event.subject} at ${event.node}`;
    const key = `${event.kind} ${name}`;
    if (!lanes.has(key)) {
      const place = event.kind === "policy" ? page.policies.rows.findIndex((each) => each.name === name) : -1;
      lanes.set(key, { name, place, best: page.policies.rows[place]?.paths[0].name, events: [], failed: 0 });
    }
    const lane = lanes.get(key);
    lane.events.push({ ...event, at: Date.parse(event.time) });
    lane.failed = event.outageMillis === null ? lane.failed : Date.parse(event.time);
  }
  // The last state that this controller saw does not last beyond its hold on the switch.
  const lost = page.switches.filter((each) => each.state === "elsewhere" || page.unknown.includes(each.node));
  for (const { events } of lanes.values()) {
    const { node, at } = events.at(-1);
    const since = lost.find((each) => each.node === node)?.since;
    if (since) {
      events.push({ state: "unknown", at: Math.max(at, Date.parse(since)), outageMillis: null });
    }
  }
  return [...lanes.values()]
    .sort((a, b) => b.failed - a.failed)
    .slice(0, MOST_LANES)
    .sort((a, b) => (a.place < 0) - (b.place < 0) || a.place - b.place || a.name.localeCompare(b.name));
}

function ticks(now, span, x, bottom) {
  const step = 1000 * (SECONDS_A_TICK.find((seconds) => span / seconds < 7000) ?? Math.ceil(span / 7000));
  const marks = [];
  for (let time = now - (now % step); time > now - span; time -= step) {
    marks.push(
      svg("line", { class: "tick", x1: x(time), x2: x(time), y1: 12, y2: bottom }),
      svg("text", { class: "when", x: x(time), y: bottom + 13 }, clock(time)),
    );
  }
  return marks;
}

function laneShape(lane, top, x) {
  const bands = lane.events.map((event, i) => {
    const from = x(event.at);
    const width = (i + 1 < lane.events.length ? x(lane.events[i + 1].at) : RIGHT) - from;
    const path = event.state.startsWith("on ") ? event.state.slice(3) : null;
    const look =
      path === null
        ? tone(event.state)
        : `colour${Math.max(0, lane.place) % COLOURS} ${path === lane.best ? "best" : "other"}`;
    const label = path ?? event.state;
    return (
      width > 0 &&
      svg(
        "g",
        { class: `band ${look}` },
        svg("rect", { x: from, y: 20, width, height: 20, rx: 4 }),
        width > 16 + 7 * label.length && svg("text", { x: from + 8, y: 30 }, label),
      )
    );
  });
  const outages = lane.events
    .filter((event) => event.outageMillis !== null && x(event.at) > LEFT)
    .map((event) => {
      const width = Math.max(4, x(event.at) - x(event.at - event.outageMillis));
      return svg(
        "g",
        { class: "outage" },
        svg("rect", { x: x(event.at) - width, y: 17, width, height: 26, rx: 2 }),
        svg("text", { x: x(event.at) - width / 2, y: 9 }, duration(event.outageMillis)),
      );
    });
  const name = lane.name.length > 15 ? `${lane.name.slice(0, 14)}…` : lane.name;
  return svg(
    "g",
    { transform: `translate(0 ${top})` },
    svg("text", { class: "lane", x: 16, y: 30 }, name),
    bands,
    outages,
  );
}

function eventRow(event) {
  const where = event.node && event.node !== event.subject ? ` at ${event.node}` : "";
  return html(
    "tr",
    {},
    html("td", { class: "time" }, clock(event.time, { fractionalSecondDigits: 3 })),
    html("td", {}, html("span", { class: "kind" }, event.kind), event.subject + where),
    html(
      "td",
      { class: `state ${tone(event.state)}` },
      event.state,
      event.outageMillis !== null && html("b", {}, ` after ${duration(event.outageMillis)}`),
    ),
    html("td", { class: "reason" }, event.reason),
  );
}
