// Places vertices so that distances on the page follow distances in the network: stress
// minimisation by stochastic gradient descent (Zheng, Pawar and Goodman, 2018). It is seeded, so a
// network always looks the same.

const STUB_LENGTH = 0.75;
const SMALL = 40;

// Returns a point for each vertex, a link being about 1 long, with `first` towards the left.
export function layOut({ vertices, edges }, first) {
  const index = new Map(vertices.map((vertex, i) => [vertex.name, i]));
  const links = edges.map((edge) => [index.get(edge.a), index.get(edge.b), edge.bPort ? 1 : STUB_LENGTH]);
  const pairs = pairDistances(vertices.length, links);
  const random = generator();
  let best = descend(vertices.length, pairs, random);
  if (vertices.length <= SMALL) {
    const cost = (points) => stress(points, pairs) + clutter(points, links);
    const tries = Array.from({ length: 12 }, () => descend(vertices.length, pairs, random));
    best = tries
      .sort((a, b) => cost(a) - cost(b))
      .slice(0, 3)
      .map((points) => untangle(points, cost, random))
      .reduce((a, b) => (cost(b) < cost(a) ? b : a));
  }
  const points = level(best, index.get(first) ?? 0);
  return new Map(vertices.map((vertex, i) => [vertex.name, points[i]]));
}

function generator() {
  let state = 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

function pairDistances(count, links) {
  const around = Array.from({ length: count }, () => []);
  for (const [a, b, length] of links) {
    around[a].push([b, length]);
    around[b].push([a, length]);
  }
  const pairs = [];
  for (let from = 0; from < count; from++) {
    const distance = new Float64Array(count).fill(Infinity);
    distance[from] = 0;
    const open = [from];
    for (const at of open) {
      for (const [next, length] of around[at]) {
        if (distance[at] + length < distance[next]) {
          distance[next] = distance[at] + length;
          open.push(next);
        }
      }
    }
    for (let to = 0; to < from; to++) {
      pairs.push([from, to, Number.isFinite(distance[to]) ? distance[to] : Math.sqrt(count)]);
    }
  }
  return pairs;
}

function descend(count, pairs, random) {
  const points = Array.from({ length: count }, () => ({ x: random(), y: random() }));
  const rounds = count <= 200 ? 60 : 15;
  const widest = pairs.reduce((most, pair) => Math.max(most, pair[2]), 1) ** 2;
  for (let round = 0; round < rounds; round++) {
    const step = widest * (0.01 / widest) ** (round / (rounds - 1));
    for (let i = pairs.length - 1; i >= 0; i--) {
      const j = Math.floor(random() * (i + 1));
      [pairs[i], pairs[j]] = [pairs[j], pairs[i]];
      const [a, b, wanted] = pairs[i];
      const dx = points[a].x - points[b].x;
      const dy = points[a].y - points[b].y;
      const length = Math.sqrt(dx * dx + dy * dy) || 1e-6;
      const pull = (Math.min(step / wanted ** 2, 1) * (length - wanted)) / (2 * length);
      points[a].x -= pull * dx;
      points[a].y -= pull * dy;
      points[b].x += pull * dx;
      points[b].y += pull * dy;
    }
  }
  return points;
}

function apart(p, q) {
  return Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2);
}

function stress(points, pairs) {
  return pairs.reduce((sum, [a, b, wanted]) => sum + (apart(points[a], points[b]) / wanted - 1) ** 2, 0);
}

// What stress cannot see: links that cross, and links that run through another vertex.
function clutter(points, links) {
  const side = (p, q, r) => (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x);
  let cost = 0;
  links.forEach(([a, b], i) => {
    const [p, q] = [points[a], points[b]];
    for (let j = 0; j < i; j++) {
      const [r, s] = [points[links[j][0]], points[links[j][1]]];
      cost += side(p, q, r) * side(p, q, s) < 0 && side(r, s, p) * side(r, s, q) < 0 ? 1.5 : 0;
    }
    points.forEach((r, k) => {
      if (k !== a && k !== b) {
        const along = ((r.x - p.x) * (q.x - p.x) + (r.y - p.y) * (q.y - p.y)) / apart(p, q) ** 2;
        const t = Math.min(1, Math.max(0, along));
        const gap = apart(r, { x: p.x + t * (q.x - p.x), y: p.y + t * (q.y - p.y) });
        cost += 12 * Math.max(0, 0.45 - gap) ** 2;
      }
    });
  });
  return cost;
}

function untangle(points, cost, random) {
  const moves = 2500;
  let least = cost(points);
  for (let move = 0; move < moves; move++) {
    const i = move % points.length;
    const reach = 2 * 0.01 ** (move / moves);
    const before = points[i];
    points[i] = { x: before.x + reach * (random() - 0.5), y: before.y + reach * (random() - 0.5) };
    const now = cost(points);
    if (now < least) {
      least = now;
    } else {
      points[i] = before;
    }
  }
  return points;
}

// Turns the longest axis horizontal, with `first` on the left and most vertices above the middle.
function level(points, first) {
  const mean = (of, among = points) => among.reduce((sum, p) => sum + of(p), 0) / among.length;
  const [cx, cy] = [mean((p) => p.x), mean((p) => p.y)];
  const angle =
    Math.atan2(2 * mean((p) => (p.x - cx) * (p.y - cy)), mean((p) => (p.x - cx) ** 2 - (p.y - cy) ** 2)) / 2;
  const turned = points.map((p) => ({
    x: (p.x - cx) * Math.cos(angle) + (p.y - cy) * Math.sin(angle),
    y: (p.y - cy) * Math.cos(angle) - (p.x - cx) * Math.sin(angle),
  }));
  const across = turned[first].x > 0 ? -1 : 1;
  const down = mean((p) => p.y ** 3, turned) < 0 ? -1 : 1;
  return turned.map((p) => ({ x: across * p.x, y: down * p.y }));
}
