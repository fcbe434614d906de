// The run that PageData wrote, with its numbers resolved, and the words for a scenario's result.

import { byId, html } from "status/dom.js";

export const run = JSON.parse(byId("data").textContent);
export const { vertices, edges, parts } = run;
export const vertexNamed = new Map(vertices.map((vertex) => [vertex.name, vertex]));
export const partNamed = new Map(parts.map((part) => [part.name, part]));

export const scenarios = run.scenarios.map(([failed, ...counts], i) => {
  const scenario = { parts: failed.map((number) => parts[number]), tried: true };
  run.columns.forEach((name, column) => (scenario[name] = counts[column]));
  return Object.assign(scenario, run.details[i] ?? { moves: [], incidents: [], flows: [] });
});
export const healthy = scenarios[0];

for (const scenario of scenarios.filter((each) => each.parts.length === 1)) {
  scenario.parts[0].alone = scenario;
}
for (const part of parts) {
  part.alone ??= untried([part]);
  part.edges = part.edges.map((number) => edges[number]);
  if (part.kind === "link") {
    part.edges.forEach((edge) => (edge.part = part));
  }
}
for (const group of d3.group(edges, (edge) => JSON.stringify([edge.a, edge.b])).values()) {
  group.forEach((edge) => (edge.parallel = group));
}
for (const vertex of vertices) {
  vertex.part = partNamed.get(vertex.name);
  vertex.edges = vertex.part.edges;
}
for (const scenario of scenarios.filter((each) => each.parts.length > 1 && each.newFindings)) {
  scenario.parts.forEach((part) => (part.onlyWithOthers = !part.alone.newFindings));
}
// To lose the only link of a service is to lose the service, so a run tries it under that name.
for (const edge of edges) {
  const far = vertexNamed.get(edge.b);
  if (
    !edge.bPort &&
    !edge.part.alone.tried &&
    far.part.alone.tried &&
    far.edges.length === 1 &&
    edge.part.edges.length === 1
  ) {
    edge.part = far.part;
  }
}

export const leftOut = parts.filter((part) => part.inFullRun && !part.alone.tried);

function untried(failed) {
  return { parts: failed, tried: false, moves: [], incidents: [], flows: [] };
}

export function scenarioOf(failed) {
  const isIt = (each) => each.parts.length === failed.length && failed.every((part) => each.parts.includes(part));
  return scenarios.find(isIt) ?? untried(failed);
}

export function stepOf(number) {
  const edge = edges[number >> 1];
  return number % 2
    ? { edge, from: edge.b, port: edge.bPort, to: edge.a }
    : { edge, from: edge.a, port: edge.aPort, to: edge.b };
}

// The nodes that still work, but that the faults part from the largest piece of the network.
export function isolatedBy(scenario) {
  const outside = (failed) => {
    const lost = new Set(failed.flatMap((part) => part.edges));
    const left = new Set(vertices.filter((each) => each.kind === "node" && !failed.includes(each.part)));
    const pieces = [];
    for (const start of left) {
      const piece = new Set([start]);
      for (const vertex of piece) {
        left.delete(vertex);
        for (const edge of vertex.edges.filter((each) => each.bPort && !lost.has(each))) {
          piece.add(vertexNamed.get(edge.a)).add(vertexNamed.get(edge.b));
        }
      }
      pieces.push([...piece]);
    }
    return pieces
      .sort((a, b) => b.length - a.length)
      .slice(1)
      .flat();
  };
  const already = new Set(outside([]));
  return outside(scenario.parts).filter((vertex) => !already.has(vertex));
}

// Worst first. A scenario is judged by what it adds to those with fewer faults.
export const GRADES = {
  harm: "Finding",
  cut: "Cuts off other flows",
  repeat: "Repeats a finding",
  detour: "Detour",
  calm: "No effect on other flows",
  untried: "Not tried",
};

export function gradeOf(scenario) {
  if (!scenario.tried) {
    return "untried";
  }
  if (scenario.newFindings) {
    return "harm";
  }
  // A pair that only loses what one of its faults loses alone adds nothing, but is not harmless.
  if (scenario.findings && scenario.parts.some((part) => part.alone.newFindings)) {
    return "repeat";
  }
  return scenario.stranded ? "cut" : scenario.detoured ? "detour" : "calm";
}

const RANKS = Object.keys(GRADES);

export function worstFirst(a, b) {
  const rank = (scenario) => RANKS.indexOf(gradeOf(scenario));
  return (
    rank(a) - rank(b) ||
    a.parts.length - b.parts.length ||
    b.newFindings - a.newFindings ||
    b.stranded - a.stranded ||
    b.detoured - a.detoured ||
    b.cutOff - a.cutOff ||
    0
  );
}

export function number(value) {
  return value.toLocaleString("en-US");
}

export function count(value, noun) {
  return `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
}

export function capital(text) {
  return text[0].toUpperCase() + text.slice(1);
}

export function labelOf(scenario) {
  return scenario.parts.map((part) => part.label).join(" and ") || "the healthy network";
}

// What the scenario does, in a phrase or two. Flows "lost with it" start or end at what failed.
export function tollOf({ tried, findings, newFindings, cutOff, stranded, detoured }) {
  const ended = cutOff - healthy.cutOff;
  const toll = [
    newFindings && ["harm", count(newFindings, newFindings < findings ? "new finding" : "finding")],
    stranded && ["cut", `${number(stranded)} cut off`],
    !newFindings && !stranded && detoured && ["detour", `${number(detoured)} detoured`],
    !newFindings && !stranded && !detoured && ended > 0 && ["calm", `${number(ended)} lost with it`],
    !newFindings && findings && ["repeat", count(findings, "repeated finding")],
  ].filter(Boolean);
  return toll.length ? toll : [tried ? ["calm", "no finding"] : ["untried", "not tried"]];
}

export function badges(scenario) {
  return html(
    "span",
    { class: "badges" },
    tollOf(scenario).map(([grade, text]) => html("span", { class: `badge ${grade}` }, text)),
  );
}
