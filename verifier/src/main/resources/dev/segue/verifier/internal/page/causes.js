// The causes of the whole run, and those of the selected scenario.

import { byId, html } from "status/dom.js";
import { command } from "verify/detail.js";
import { paged } from "verify/list.js";
import { count, labelOf, number, run, scenarios } from "verify/run.js";
import { fragmentOf, linkTo } from "verify/selection.js";
import { fillCard } from "verify/summary.js";

const OPEN_AT_FIRST = 2;
let current;

export function buildCauses() {
  byId("causes").parentNode.hidden = run.causeCount === 0;
  const cut = run.causes.length < run.causeCount;
  fillCard(
    "causes",
    "All causes",
    cut
      ? `The worst ${number(run.causes.length)} of ${number(run.causeCount)}; --all prints the rest`
      : "Worst first. Each has one fix",
    paged(run.causes, 20, cause),
  );
}

export function showIncidents({ scenario }) {
  byId("incidents").hidden = !scenario?.causes;
  if (scenario?.causes && scenario !== current) {
    const { incidents, causes } = scenario;
    fillCard(
      "incidents",
      `${scenario.parts.length ? "Causes when this fails:" : "Causes in"} ${labelOf(scenario)}`,
      incidents.length < causes
        ? `${incidents.length} of ${number(causes)} listed, worst first`
        : count(causes, "cause"),
      incidents.map((each, i) => incident(each, i, fragmentOf(scenario, { incident: i + 1 }))),
      incidents.length < causes && html("p", { class: "note" }, "For all of them, add --all to:", command(scenario)),
    );
  }
  current = scenario;
}

function field(name, ...value) {
  return [html("dt", {}, name), html("dd", {}, value)];
}

function cause(each, i) {
  const scenario = scenarios[each.scenario];
  const others = each.others.map(([other, harmed]) =>
    linkTo(scenarios[other], labelOf(scenarios[other]), html("small", {}, ` (${number(harmed)})`)),
  );
  const more = each.otherCount - others.length;
  const when = scenario.parts.length ? labelOf(scenario) : "with no fault";
  return incident(
    each,
    i,
    fragmentOf(scenario, { cause: i + 1 }),
    `${when}${each.otherCount ? ` +${number(each.otherCount)}` : ""}`,
    [
      field("Fault", scenario.parts.length ? linkTo(scenario) : ["None: ", linkTo(scenario), " has this."]),
      others.length > 0 &&
        field(
          "Also with",
          html("div", { class: "chips" }, others, more > 0 && html("small", {}, `and ${number(more)} more`)),
        ),
    ],
  );
}

function incident({ headline, what, controller, fix, example }, i, fragment, when, faults) {
  return html(
    "details",
    { class: "cause", open: i < OPEN_AT_FIRST ? "" : undefined },
    html("summary", {}, html("i", {}, i + 1), html("b", {}, headline), when && html("small", {}, when)),
    html(
      "dl",
      {},
      faults,
      field("What", what),
      controller && field("Controller", controller),
      field("Fix", html("strong", {}, fix)),
      example &&
        field(
          "Example",
          example.name,
          " ",
          example.after.length > 0 && html("a", { class: "draw", href: fragment }, "Show on the topology"),
          example.trace.length > 0 && html("pre", { tabindex: 0 }, example.trace.join("\n")),
        ),
    ),
  );
}
