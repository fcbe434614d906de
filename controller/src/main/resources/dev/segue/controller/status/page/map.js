// Draws the topology once, and then changes only its states, the policies' routes and a trace.

import { byId, instanceName, render, svg, tone } from "./dom.js";
import { layOut } from "./layout.js";

const WIDTH = 920;
const MARGIN = 56;
const SHORTEST_LINK = 118;
const LONGEST_LINK = 230;
export const COLOURS = 6;

const map = byId("map");
const routes = svg("g", { id: "routes" });
export const overlay = svg("g", { id: "overlay" });
let vertices = new Map();
let edges = [];

export function drawMap(page, selected, toggle) {
  const simulated = page.faults !== null;
  render(map, [page.topology, simulated], () => build(page, simulated && toggle));
  const faults = new Set(page.faults ?? []);
  showVertices(page, faults);
  showEdges(page, faults);
  const drawn = page.policies.rows
    .map((policy, i) => ({ name: policy.name, colour: i % COLOURS, steps: page.routes[policy.name] ?? [], i }))
    .filter((route) => (selected === null ? route.i < COLOURS : route.name === selected));
  render(routes, [page.topology, drawn], () => routeLines(drawn));
}

function build(page, toggle) {
  const points = fit(layOut(page.topology, page.policies.rows[0]?.headend));
  vertices = new Map(page.topology.vertices.map((each) => [each.name, { ...each, ...points.get(each.name) }]));
  const ends = (edge) => JSON.stringify([edge.a, edge.b]);
  const parallel = new Map();
  for (const edge of page.topology.edges) {
    parallel.set(ends(edge), [...(parallel.get(ends(edge)) ?? []), edge]);
  }
  edges = [...parallel.values()].flatMap((group) =>
    group.map((edge, i) => ({ ...edge, bend: 64 * (i - (group.length - 1) / 2) })),
  );
  const control = (name) =>
    toggle && {
      role: "button",
      tabindex: 0,
      "aria-label": `Fail or restore ${name}`,
      onclick: () => toggle(name),
      onkeydown: (event) => {
        if (event.key === "Enter" || event.key === " ") {
          event.preventDefault();
          toggle(name);
        }
      },
    };
  return [
    edges.map((edge) => (edge.element = edgeShape(edge, control(edge.name)))),
    routes,
    [...vertices.values()].map((each) => (each.element = vertexShape(each, control(each.name)))),
    overlay,
  ];
}

// Scales the points to the page's width, or widens the view when they would be too close.
function fit(points) {
  const span = (axis) => {
    const values = [...points.values()].map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values) - Math.min(...values)];
  };
  const [[left, wide], [top, tall]] = [span("x"), span("y")];
  const xScale = Math.max(SHORTEST_LINK, Math.min(LONGEST_LINK, (WIDTH - 2 * MARGIN) / wide));
  const yScale = Math.max(SHORTEST_LINK, Math.min(xScale, 270 / tall));
  const width = Math.max(WIDTH, wide * xScale + 2 * MARGIN);
  const height = Math.max(200, tall * yScale + 2 * MARGIN);
  map.setAttribute("viewBox", `0 0 ${width} ${height}`);
  const place = ({ x, y }) => ({
    x: (width - wide * xScale) / 2 + (x - left) * xScale,
    y: (height - tall * yScale) / 2 + (y - top) * yScale,
  });
  return new Map([...points].map(([name, point]) => [name, place(point)]));
}

function halfWidth(vertex) {
  return Math.max(vertex.kind === "node" ? 27 : 22, 12 + 4.3 * vertex.name.length);
}

function vertexShape(vertex, control) {
  const half = halfWidth(vertex);
  const shapes = {
    node: () => svg("rect", { x: -half, y: -22, width: 2 * half, height: 44, rx: 12 }),
    host: () => svg("rect", { x: -half, y: -14, width: 2 * half, height: 28, rx: 14 }),
    service: () => svg("path", { d: `M${-half - 8} 0l10 -17H${half - 2}l10 17l-10 17H${2 - half}z` }),
  };
  return svg(
    "g",
    { "data-name": vertex.name, transform: `translate(${vertex.x} ${vertex.y})`, ...control },
    svg("title", {}),
    shapes[vertex.kind](),
    svg("text", {}, vertex.name),
  );
}

// The curve of an edge from one of its ends, shifted `offset` to the right of that direction.
function curve(edge, from, offset = 0) {
  const forward = from === edge.a;
  const [p, q] = (forward ? [edge.a, edge.b] : [edge.b, edge.a]).map((name) => vertices.get(name));
  const length = Math.hypot(q.x - p.x, q.y - p.y) || 1;
  const [nx, ny] = [(p.y - q.y) / length, (q.x - p.x) / length];
  const bend = forward ? edge.bend : -edge.bend;
  const at = (t, aside = 0) => {
    const shift = offset + aside + 2 * t * (1 - t) * bend;
    return { x: p.x + t * (q.x - p.x) + nx * shift, y: p.y + t * (q.y - p.y) + ny * shift };
  };
  const [start, pull, end] = [at(0), at(0.5, bend / 2), at(1)];
  // How far along the line the outline of the first vertex is.
  const exit = Math.min(halfWidth(p) / Math.abs(q.x - p.x), 22 / Math.abs(q.y - p.y));
  return { d: `M${start.x} ${start.y}Q${pull.x} ${pull.y} ${end.x} ${end.y}`, at, clear: exit + 13 / length };
}

export function curveOf({ link, from, to }, offset) {
  const edge = edges.find((each) => each.name === link && [from, to].includes(each.b));
  return edge && curve(edge, from, offset);
}

function edgeShape(edge, control) {
  const { d, at } = curve(edge, edge.a);
  const middle = at(0.5);
  const port = (name, number) => {
    const line = curve(edge, name);
    return svg("text", { class: "port", ...line.at(line.clear) }, number);
  };
  return svg(
    "g",
    { "data-name": edge.name, ...control },
    svg("title", {}),
    svg("path", { class: "reach", d }),
    svg("path", { class: "wire", d }),
    port(edge.a, edge.aPort),
    edge.bPort > 0 && port(edge.b, edge.bPort),
    edge.mtu !== 1500 && svg("text", { class: "port", ...at(0.5, -26) }, `MTU ${edge.mtu}`),
    svg(
      "g",
      { class: "cross", transform: `translate(${middle.x} ${middle.y})` },
      svg("circle", { r: 9 }),
      svg("path", { d: "M-3.5 -3.5l7 7m0 -7l-7 7" }),
    ),
  );
}

function show(element, classes, cut, lines) {
  element.setAttribute("class", [...classes, cut ? "cut" : ""].join(" "));
  if (element.hasAttribute("role")) {
    element.setAttribute("aria-pressed", cut);
  }
  render(element.firstChild, lines, () => lines.filter(Boolean).join("\n"));
}

function said({ state, reason }) {
  return reason ? `${state}: ${reason}` : state;
}

function showVertices(page, faults) {
  const switches = new Map(page.switches.map((each) => [each.node, each]));
  for (const vertex of vertices.values()) {
    const views =
      vertex.kind === "service"
        ? page.services.filter((each) => instanceName(each) === vertex.name)
        : [switches.get(vertex.name)].filter(Boolean);
    const tones = new Set(views.map((view) => tone(view.state)));
    const look = tones.size > 1 ? "warn" : ([...tones][0] ?? "plain");
    const lines = [vertex.name, ...vertex.addresses, ...views.map(said)];
    show(vertex.element, ["vertex", vertex.kind, look], faults.has(vertex.name), lines);
  }
}

function showEdges(page, faults) {
  const links = new Map(page.links.map((each) => [each.name, each]));
  for (const edge of edges) {
    const view =
      links.get(edge.name) ?? page.services.find((each) => each.node === edge.a && instanceName(each) === edge.b);
    const lines = [edge.name, view && said(view)];
    const look = view?.state === "unknown" ? "unknown" : view ? tone(view.state) : "plain";
    show(edge.element, ["edge", look], faults.has(edge.name), lines);
  }
}

function routeLines(drawn) {
  const lanes = new Map();
  return drawn.map(({ name, colour, steps }) =>
    svg(
      "g",
      { class: `route colour${colour}`, "data-policy": name },
      steps.map((step) => {
        const key = JSON.stringify(step);
        lanes.set(key, (lanes.get(key) ?? 0) + 1);
        const line = curveOf(step, 4 + 5 * lanes.get(key));
        return (
          line && [
            svg("path", { d: line.d, "data-link": step.link }),
            svg("path", { d: line.d, class: "flow" }),
          ]
        );
      }),
    ),
  );
}
