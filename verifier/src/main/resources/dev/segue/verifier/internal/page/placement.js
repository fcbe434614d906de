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
  // A host on every node would double the work, and bend the core to make room for leaves.
  const core = new Set(vertices.filter((each) => !large || each.kind !== "host").map((each) => each.name));
  const inner = edges.filter((edge) => core.has(edge.b));
  const points = layOut({ vertices: vertices.filter((each) => core.has(each.name)), edges: inner }, leftmost);
  const around = new Map(vertices.map((each) => [each.name, []]));
  const join = ({ a, b }) => {
    around.get(a).push(b);
    around.get(b).push(a);
  };
  inner.forEach(join);
  for (const edge of edges.filter((each) => !core.has(each.b))) {
    points.set(
      edge.b,
      inWidestGap(
        points.get(edge.a),
        around.get(edge.a).map((name) => points.get(name)),
      ),
    );
    join(edge);
  }
  const link = Math.max(
    SHORTEST_LINK,
    50 +
      2 *
        d3.mean(
          vertices.filter((each) => core.has(each.name)),
          halfWidth,
        ),
  );
  const bodies = vertices.map((vertex) => {
    const { x, y } = points.get(vertex.name);
    return { vertex, x: x * link, y: y * link, home: { x: x * link, y: y * link } };
  });
  const hold = ({ vertex }) => (vertex.kind === "host" ? 0.02 : 0.15);
  d3.forceSimulation(bodies)
    .force("x", d3.forceX((body) => body.home.x).strength(hold))
    .force("y", d3.forceY((body) => body.home.y).strength(hold))
    .force("room", d3.forceCollide(({ vertex }) => halfWidth(vertex) + (vertex.kind === "node" ? 14 : 4)).iterations(2))
    .stop()
    .tick(120);
  bodies.forEach(({ vertex, x, y }) => Object.assign(vertex, { x, y }));
  return large;
}

function inWidestGap(centre, neighbours) {
  const angles = neighbours.map(({ x, y }) => Math.atan2(y - centre.y, x - centre.x)).sort((a, b) => a - b);
  const gaps = angles.map((from, i) => ({ from, width: (angles[i + 1] ?? angles[0] + 2 * Math.PI) - from }));
  const widest = d3.greatest(gaps, (gap) => gap.width) ?? { from: 0, width: 0 };
  const angle = widest.from + widest.width / 2;
  return { x: centre.x + 0.62 * Math.cos(angle), y: centre.y + 0.62 * Math.sin(angle) };
}
