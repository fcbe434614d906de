// What is selected lives in the URL's fragment, as in #fail=B:2-C:1&flow=2, so that it can be sent
// to someone and the browser's Back works.

import { html } from "status/dom.js";
import { healthy, labelOf, partNamed, run, scenarioOf, scenarios } from "verify/run.js";

// `pick` names what to draw: a flow, one of the scenario's incidents, or a cause. They count from 1.
export function fragmentOf(scenario, pick = {}) {
  const encode = (name) => encodeURIComponent(name).replaceAll("%3A", ":").replaceAll("%2F", "/");
  const faults = scenario.parts.map((part) => `fail=${encode(part.name)}`);
  const picks = Object.entries(pick).map(([key, value]) => `${key}=${value}`);
  return `#${[...(faults.length ? faults : ["healthy"]), ...picks].join("&")}`;
}

export const OVERVIEW = "#all";

export function linkTo(scenario, ...children) {
  return html("a", { class: "chip", href: fragmentOf(scenario) }, children.length ? children : labelOf(scenario));
}

export function selection() {
  const query = new URLSearchParams(location.hash.slice(1));
  const names = [...new Set(query.getAll("fail"))];
  const unknown = names.find((name) => !partNamed.has(name));
  let scenario;
  if (unknown !== undefined) {
    return { unknown };
  } else if (names.length) {
    scenario = scenarioOf(names.map((name) => partNamed.get(name)));
  } else if (query.has("healthy")) {
    scenario = healthy;
  } else if (!location.hash && scenarios.length === 2) {
    // A run with --fail is about its one scenario.
    scenario = scenarios[1];
  } else {
    return {};
  }
  const cause = run.causes[query.get("cause") - 1];
  const incident = scenarios[cause?.scenario] === scenario ? cause : scenario.incidents[query.get("incident") - 1];
  const flow = incident?.example ?? scenario.flows[query.get("flow") - 1] ?? scenario.flows[0];
  return { scenario, flow: flow ?? scenario.incidents[0]?.example };
}
