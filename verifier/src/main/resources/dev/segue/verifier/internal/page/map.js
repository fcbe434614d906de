// The topology: coloured by what each part's fault does, or showing one scenario and one flow.

import { byId, svg } from "status/dom.js";
import { cross, curve, flowMarks, names, ring } from "verify/marks.js";
import { halfWidth, place } from "verify/placement.js";
import {
  capital,
  edges,
  gradeOf,
  isolatedBy,
  run,
  scenarios,
  stepOf,
  tollOf,
  vertexNamed,
  vertices,
  worstFirst,
} from "verify/run.js";
import { fragmentOf } from "verify/selection.js";
import { createViewport } from "verify/viewport.js";

// Below this zoom a name in a box could not be read, so vertices become dots.
const SMALLEST_BOXES = 0.68;
const SMALLEST_WITH_ALL_NAMES = 0.3;
const NAMES_FROM_AFAR = 60;
const SMALLEST_PORTS = 1.05;
const HALF_HEIGHT = { node: 17, host: 12, service: 15 };
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const map = byId("map");
const routeLayer = svg("g", { id: "routes" });
const markLayer = svg("g", { id: "marks" });
const worst = Math.max(
  1,
  d3.max(scenarios, (each) => (each.parts.length === 1 ? each.newFindings : 0)),
);
let large;
let viewport;
let view;
let shown = { failed: [], lost: new Set(), involved: new Set() };

export function buildMap() {
  large = place(run);
  for (const edge of edges) {
    const middle = (edge.parallel.length - 1) / 2;
    edge.bend = (edge.parallel.indexOf(edge) - middle) / Math.max(1, middle);
  }
  vertices.forEach((vertex) => (vertex.half = halfWidth(vertex)));
  byId("topology").classList.toggle("large", large);
  const worstOnTop = edges.toSorted((a, b) => worstFirst(b.part.alone, a.part.alone));
  map.append(...worstOnTop.map(edgeShape), routeLayer, ...vertices.map(vertexShape), markLayer);
  moveTabStop(vertices[0]);
  viewport = createViewport(map, vertices, (transform) => {
    view = transform;
    draw();
  });
}

export function showOnMap({ scenario, flow }) {
  const failed = scenario?.parts ?? [];
  const lost = new Set(failed.flatMap((part) => part.edges));
  const isolated = new Set(scenario?.stranded ? isolatedBy(scenario) : []);
  const route = [...(flow?.before ?? []), ...(flow?.after ?? [])].map((step) => stepOf(step).edge);
  const ends = [...failedLinks(failed), ...route].flatMap(({ a, b }) => [a, b]);
  ends.push(...failed.map((part) => part.name).filter((name) => vertexNamed.has(name)));
  shown = {
    scenario,
    failed,
    lost,
    flow,
    involved: new Set([...ends.map((name) => vertexNamed.get(name)), ...isolated]),
  };
  map.classList.toggle("selected", Boolean(scenario));
  edges.forEach((edge) => edge.element.classList.toggle("failed", lost.has(edge)));
  for (const vertex of vertices) {
    vertex.element.classList.toggle("failed", hasFailed(vertex));
    vertex.element.classList.toggle("isolated", isolated.has(vertex));
    vertex.element.classList.toggle("involved", shown.involved.has(vertex));
  }
  draw();
  (large ? viewport.visit : viewport.reveal)([...shown.involved]);
}

function failedLinks(failed) {
  return failed.filter(({ kind }) => kind === "link" || kind === "srlg").flatMap((part) => part.edges);
}

function hasFailed({ name, kind, part }) {
  return shown.failed.some(
    (each) => each === part || (kind === "service" && each.kind === "service" && name.startsWith(`${each.name}/`)),
  );
}

// One tab stop serves the whole map, and the arrow keys move it.
function control(item, kind, ...children) {
  const scenario = item.part.alone;
  const words = `${capital(item.part.label)}: ${tollOf(scenario)
    .map(([, text]) => text)
    .join(", ")}`;
  const open = () => (location.hash = fragmentOf(scenario));
  item.element = svg(
    "g",
    {
      class: `${kind} ${gradeOf(scenario)}`,
      style: `--share: ${Math.sqrt((scenario.newFindings ?? 0) / worst)}`,
      "data-name": item.part.name,
      role: "button",
      tabindex: -1,
      "aria-label": words,
      onclick: open,
      onkeydown: (event) => {
        if (event.key === "Enter" || event.key === " ") {
          event.preventDefault();
          open();
        } else if (DIRECTIONS[event.key]) {
          event.preventDefault();
          moveFocus(item, DIRECTIONS[event.key]);
        }
      },
    },
    svg("title", {}, words),
    children,
  );
  return item.element;
}

function moveTabStop({ element }) {
  map.querySelector("[tabindex='0']")?.setAttribute("tabindex", -1);
  element.setAttribute("tabindex", 0);
}

function moveFocus(from, [dx, dy]) {
  const cost = ({ screen }) => {
    const [x, y] = [screen.x - from.screen.x, screen.y - from.screen.y];
    const ahead = x * dx + y * dy;
    return ahead > 1 ? ahead + 2 * Math.abs(x * dy - y * dx) : undefined;
  };
  const next = d3.least(
    [...vertices, ...edges].filter((each) => !each.hidden),
    cost,
  );
  if (next) {
    moveTabStop(next);
    viewport.reveal(next.name ? [next] : [vertexNamed.get(next.a), vertexNamed.get(next.b)]);
    next.element.focus({ preventScroll: true });
  }
}

function edgeShape(edge) {
  edge.paths = [svg("path", { class: "reach" }), svg("path", { class: "wire" })];
  return control(edge, edge.bPort ? "edge" : "edge access", edge.paths);
}

function vertexShape(vertex) {
  const [w, h] = [vertex.half, HALF_HEIGHT[vertex.kind]];
  const outline =
    vertex.kind === "service"
      ? svg("path", { class: "box", d: `M${-w} 0l9 ${-h}H${w - 9}l9 ${h}l-9 ${h}H${9 - w}z` })
      : svg("rect", { class: "box", x: -w, y: -h, width: 2 * w, height: 2 * h, rx: vertex.kind === "node" ? 10 : h });
  // Shape repeats what colour says.
  const [symbol, area] = { harm: [d3.symbolSquare, 70], cut: [d3.symbolTriangle, 55] }[gradeOf(vertex.part.alone)] ?? [
    d3.symbolCircle,
    50,
  ];
  return control(
    vertex,
    `vertex ${vertex.kind}`,
    outline,
    svg("text", {}, vertex.name),
    svg("circle", { class: "reach", r: 8 }),
    svg("path", { class: "dot", d: d3.symbol(symbol, area)(), style: `--corner: ${w - 3}px, ${2 - h}px` }),
  );
}

function draw() {
  const boxes = view.k >= SMALLEST_BOXES;
  const scale = boxes ? Math.min(1.15, view.k) : Math.max(0.8, Math.min(1.3, view.k * 3));
  map.classList.toggle("dots", !boxes);
  for (const vertex of vertices) {
    const [x, y] = view.apply([vertex.x, vertex.y]);
    const [w, h] = boxes ? [vertex.half, HALF_HEIGHT[vertex.kind]] : [5, 5];
    vertex.screen = { x, y, halfWidth: w * scale, halfHeight: h * scale };
    vertex.element.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    // A large network's hosts wait until there is room, or until they matter.
    const minor = large && vertex.kind === "host" && !vertex.part.alone.tried && !vertex.edges[0].part.alone.tried;
    hide(vertex, minor && view.k < SMALLEST_PORTS && !shown.involved.has(vertex));
  }
  for (const edge of edges) {
    const line = curve(edge, edge.a);
    edge.screen = line.at(0.5);
    edge.paths.forEach((path) => path.setAttribute("d", line.upTo(1)));
    hide(edge, vertexNamed.get(edge.b).hidden);
  }
  const { routes = [], stops = [] } = shown.flow ? flowMarks(shown.flow, shown.lost, boxes ? 6 : 3) : {};
  routeLayer.replaceChildren(...routes.flat());
  const marks = [
    boxes ? view.k >= SMALLEST_PORTS && ports() : dotNames(),
    shown.scenario ? crosses(boxes) : rings(),
    stops,
  ];
  markLayer.replaceChildren(...marks.flat(2).filter(Boolean));
}

function hide(item, hidden) {
  item.hidden = hidden;
  item.element.classList.toggle("hidden", hidden);
  if (hidden && item.element.tabIndex === 0) {
    moveTabStop(vertices[0]);
  }
}

function inView(items) {
  const [width, height] = [map.clientWidth, map.clientHeight];
  return items.filter(
    ({ screen: { x, y }, hidden }) => !hidden && x > -100 && y > -100 && x < width + 100 && y < height + 100,
  );
}

function ports() {
  const port = (edge, from, number) => {
    const line = curve(edge, from, !shown.scenario && gradeOf(edge.part.alone) === "harm" ? 10 : 0);
    const t = line.exit + 13 / line.length;
    return number > 0 && t < 0.46 && svg("text", { class: "port", ...line.at(t) }, number);
  };
  return inView(edges).map((edge) => [port(edge, edge.a, edge.aPort), port(edge, edge.b, edge.bPort)]);
}

function dotNames() {
  const dots = inView(vertices);
  const rank = (vertex) => (hasFailed(vertex) ? 0 : shown.involved.has(vertex) ? 1 : 2);
  const wanted = dots.toSorted((a, b) => rank(a) - rank(b) || worstFirst(a.part.alone, b.part.alone));
  // From afar, a name on every dot would hide the links.
  return names(
    wanted.slice(0, view.k < SMALLEST_WITH_ALL_NAMES ? shown.involved.size || NAMES_FROM_AFAR : Infinity),
    dots,
  );
}

function crosses(boxes) {
  return [
    ...failedLinks(shown.failed).map((edge) => edge.screen),
    ...vertices.filter(hasFailed).map((each) => (boxes ? corner(each) : each.screen)),
  ].map(cross);
}

function rings() {
  const marked = (items) => inView(items).filter((each) => each.part.onlyWithOthers);
  return [...marked(edges).map((edge) => edge.screen), ...marked(vertices).map(corner)].map(ring);
}

function corner({ screen: { x, y, halfWidth, halfHeight } }) {
  return { x: x + halfWidth - 2, y: y - halfHeight + 1 };
}
