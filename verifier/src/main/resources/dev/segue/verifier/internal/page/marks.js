// What is drawn over the topology, in pixels of the screen: names, faults and a flow's routes.

import { svg } from "status/dom.js";
import { stepOf, vertexNamed, vertices } from "verify/run.js";

const LOST_ON_A_LINK = ["link-down", "service-lost"];

// The curve of an edge from one of its ends, shifted `offset` to the right of that direction.
export function curve(edge, from, offset = 0) {
  const forward = from === edge.a;
  const [p, q] = (forward ? [edge.a, edge.b] : [edge.b, edge.a]).map((name) => vertexNamed.get(name).screen);
  const length = Math.hypot(q.x - p.x, q.y - p.y) || 1;
  const [nx, ny] = [(p.y - q.y) / length, (q.x - p.x) / length];
  const bend = (forward ? edge.bend : -edge.bend) * Math.min(64, length / 2);
  const at = (t) => {
    const shift = offset + 2 * t * (1 - t) * bend;
    return { x: p.x + t * (q.x - p.x) + nx * shift, y: p.y + t * (q.y - p.y) + ny * shift };
  };
  const upTo = (t) => {
    const [start, half, end] = [at(0), at(t / 2), at(t)];
    const pull = (axis) => 2 * half[axis] - (start[axis] + end[axis]) / 2;
    return `M${start.x} ${start.y}Q${pull("x")} ${pull("y")} ${end.x} ${end.y}`;
  };
  // How far along the line the outline of the first vertex is.
  const exit = Math.min(p.halfWidth / Math.abs(q.x - p.x), p.halfHeight / Math.abs(q.y - p.y));
  return { at, upTo, length, exit, angle: (Math.atan2(q.y - p.y, q.x - p.x) * 180) / Math.PI };
}

function placed({ x, y }, angle = 0) {
  return `translate(${x} ${y}) rotate(${angle})`;
}

export function cross(point) {
  return svg(
    "g",
    { class: "cross", transform: placed(point) },
    svg("circle", { r: 8 }),
    svg("path", { d: "M-3 -3l6 6m0 -6l-6 6" }),
  );
}

export function ring({ x, y }) {
  return svg("circle", { class: "ring", cx: x, cy: y, r: 4 });
}

export function burst(point) {
  const corners = d3.range(16).map((i) => d3.pointRadial((i * Math.PI) / 8, i % 2 ? 7.5 : 12));
  return svg(
    "g",
    { class: "burst", transform: placed(point) },
    svg("polygon", { points: corners.join(" ") }),
    svg("path", { d: "M0 -4v4.5m0 3.2v0.3" }),
  );
}

// The routes of a flow before and after, and where it comes to harm.
export function flowMarks(flow, lost, offset) {
  const stops = [];
  const line = (kind, side) => (number) => {
    const { edge, from } = stepOf(number);
    const { at, upTo, angle, length, exit } = curve(edge, from, side * offset);
    const dies = kind !== "before" && lost.has(edge);
    const end = dies ? Math.min(0.5, Math.max(0.5 - 20 / length, exit + 6 / length)) : 1;
    if (dies) {
      stops.push(at(end));
    }
    return svg(
      "g",
      { class: `route ${kind}`, "data-link": edge.part.name },
      svg("path", { d: upTo(end) }),
      kind !== "before" &&
        !dies &&
        length > 26 &&
        svg("path", { class: "arrow", d: "M-4 -5l9 5l-9 5z", transform: placed(at(0.5), angle) }),
    );
  };
  const routes = [
    (flow.before ?? []).map(line("before", -1)),
    flow.after.map(line(flow.harm ? "after harmed" : "after", 1)),
  ];
  if (flow.harm && !LOST_ON_A_LINK.includes(flow.harm.reason)) {
    // A service stands for each of its instances.
    const isIt = ({ name, kind }) =>
      name === flow.harm.at || (kind === "service" && name.startsWith(`${flow.harm.at}/`));
    stops.push(
      ...vertices
        .filter(isIt)
        .map(({ screen }) => ({ x: screen.x - screen.halfWidth, y: screen.y - screen.halfHeight })),
    );
  }
  return { routes, stops: stops.map(burst) };
}

// Names beside dots, in the order given, leaving out each that would cover another or a dot.
export function names(wanted, dots) {
  const taken = dots.map(({ screen: { x, y, halfWidth: r } }) => [x - r, y - r, x + r, y + r]);
  const isFree = (box) =>
    taken.every((each) => box[0] > each[2] || box[2] < each[0] || box[1] > each[3] || box[3] < each[1]);
  return wanted.map(({ name, screen: { x, y, halfWidth: r } }) => {
    const half = 3.2 * name.length;
    const boxAt = ([cx, cy]) => [cx - half, cy - 5, cx + half, cy + 5];
    const spot = [
      [x, y - r - 7],
      [x, y + r + 7],
      [x + r + half + 3, y],
      [x - r - half - 3, y],
    ].find((each) => isFree(boxAt(each)));
    if (spot) {
      taken.push(boxAt(spot));
    }
    return spot && svg("text", { class: "name", x: spot[0], y: spot[1] }, name);
  });
}
