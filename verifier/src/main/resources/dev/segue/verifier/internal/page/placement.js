// The one place that decides where vertices are. The status page's layout gives the shape, so both
// pages show a small network alike, and D3's forces then make room for the names. Neither depends
// on the window or on chance.

import { layOut } from "status/layout.js";

const SHORTEST_LINK = 112;
const MOST_WITH_HOSTS = 40;

export function halfWidth({ kind, name }) {
  return Math.max(
    kind === "node" ? 21 : 18,
    (kind === "service" ? 15 : 10) + (kind === "node" ? 4.3 : 3.7) * name.length,
  );
}

// Gives each vertex an x and a y, in pixels at full size. Returns whether hosts are a minor matter.
export function place({ vertices, edges, leftmost }) {
  const large = vertices.length > MOST_WITH_HOSTS;
  const named = d3.index(vertices, (vertex) => vertex.name);
  // A host on every node would double the work, and bend the core to make room for leaves.
  const isCore = (vertex) => !large || vertex.kind !== "host";
  const core = vertices.filter(isCore);
  const inner = edges.filter((edge) => isCore(named.get(edge.b)));
  const points = layOut({ vertices: core, edges: inner }, leftmost);
  const link = Math.max(SHORTEST_LINK, 50 + 2 * d3.mean(core, halfWidth));
  spread(core, ({ name }) => ({ x: link * points.get(name).x, y: link * points.get(name).y }));

  const obstacles = [...core.map(boxOf), ...inner.flatMap(({ a, b }) => along(named.get(a), named.get(b)))];
  for (const edge of edges.filter((each) => !isCore(named.get(each.b)))) {
    const host = named.get(edge.b);
    Object.assign(host, freeSpot(named.get(edge.a), host, obstacles));
    obstacles.push(boxOf(host));
  }
  return large;
}

// Puts each vertex as near to its home as the others' names allow.
function spread(vertices, homeOf) {
  const bodies = vertices.map((vertex) => ({ vertex, home: homeOf(vertex), ...homeOf(vertex) }));
  const hold = ({ vertex }) => (vertex.kind === "host" ? 0.02 : 0.15);
  const radius = ({ vertex }) => halfWidth(vertex) + (vertex.kind === "node" ? 14 : 4);
  d3.forceSimulation(bodies)
    .force("x", d3.forceX((body) => body.home.x).strength(hold))
    .force("y", d3.forceY((body) => body.home.y).strength(hold))
    .force("room", d3.forceCollide(radius).iterations(2))
    .stop()
    .tick(120);
  bodies.forEach(({ vertex, x, y }) => Object.assign(vertex, { x, y }));
}

function boxOf(vertex) {
  return { x: vertex.x, y: vertex.y, half: halfWidth(vertex) + 6, halfHeight: 24, cost: 100 };
}

function along(p, q) {
  const between = d3.interpolate({ x: p.x, y: p.y }, { x: q.x, y: q.y });
  return d3
    .range(0, 1, 16 / Math.max(16, Math.hypot(q.x - p.x, q.y - p.y)))
    .map((t) => ({ ...between(t), half: 2, halfHeight: 2, cost: 2 }));
}

// The place around a node where its host covers the least. A host on a link would seem part of it.
function freeSpot(node, host, obstacles) {
  const half = halfWidth(host);
  const reach = halfWidth(node) + half;
  const near = obstacles.filter(({ x, y }) => Math.hypot(x - node.x, y - node.y) < 2 * reach + 300);
  const spots = d3.cross([20, 45, 70, 100, 140, 180], d3.range(0, 2 * Math.PI, Math.PI / 12), (gap, angle) => ({
    x: node.x + (reach + gap) * Math.cos(angle),
    y: node.y + (32 + gap) * Math.sin(angle),
    gap,
  }));
  const covers = (spot, each) =>
    Math.abs(spot.x - each.x) < half + each.half && Math.abs(spot.y - each.y) < 13 + each.halfHeight;
  const { x, y } = d3.least(
    spots,
    (spot) => spot.gap / 20 + d3.sum(near, (each) => (covers(spot, each) ? each.cost : 0)),
  );
  return { x, y };
}
