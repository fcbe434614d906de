// The panel for one scenario: its counts, what the controller moved, and its flows.

import { byId, html } from "status/dom.js";
import { paged, scenarioRow } from "verify/list.js";
import {
  badges,
  capital,
  count,
  healthy,
  isolatedBy,
  labelOf,
  number,
  parts,
  run,
  scenarios,
  stepOf,
  worstFirst,
} from "verify/run.js";
import { OVERVIEW, fragmentOf, linkTo } from "verify/selection.js";

const MOST_NAMED = 12;
let current;

export function showDetail({ scenario, flow }) {
  const panel = byId("detail");
  const hadFocus = byId("side").contains(document.activeElement);
  byId("faults").hidden = Boolean(scenario);
  panel.hidden = !scenario;
  if (scenario !== current) {
    panel.replaceChildren(
      ...(scenario ? [html("div", {}, heading(scenario), scenario.tried ? result(scenario) : notTried(scenario))] : []),
    );
    panel.scrollTop = 0;
    if (hadFocus) {
      (scenario
        ? panel
        : (byId("fault-rows").querySelector(`[href="${CSS.escape(fragmentOf(current))}"]`) ?? byId("filter"))
      ).focus({ preventScroll: true });
    }
    current = scenario;
  }
  panel.querySelectorAll(".flow").forEach((row, i) => row.setAttribute("aria-current", scenario.flows[i] === flow));
  const row = panel.querySelector("[aria-current='true']");
  if (row && flow !== scenario.flows[0]) {
    panel.scrollTop = Math.max(panel.scrollTop, row.offsetTop + row.offsetHeight - panel.clientHeight);
  }
}

function heading(scenario) {
  return html(
    "div",
    { class: "heading" },
    html("a", { href: OVERVIEW, title: "Escape" }, "← All faults"),
    html("h2", {}, capital(labelOf(scenario))),
    badges(scenario),
  );
}

function note(...children) {
  return html("p", { class: "note" }, children);
}

function section(title, aside, ...children) {
  return [html("h3", {}, title, aside && html("small", {}, aside)), children];
}

// How to get this one scenario in full.
export function command(scenario) {
  const quote = (word) => (/^[\w:./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  const faults = scenario.parts.map((part) => ` --fail ${quote(part.name)}`).join("");
  return html(
    "code",
    { class: "command" },
    `segue verify ${quote(run.file)}${faults}${run.frozen ? " --without-controller" : ""}`,
  );
}

function notTried(scenario) {
  return [
    note("This run did not try it, so nothing is known of it. To try it:", command(scenario)),
    together(scenario),
  ];
}

function result(scenario) {
  const { harmed, detoured, cutOff, stranded, findings, newFindings, unfollowed } = scenario;
  const figure = (grade, value, words) =>
    html("div", { class: value ? grade : "none" }, html("b", {}, number(value)), words);
  const isolated = stranded ? isolatedBy(scenario).map((vertex) => vertex.name) : [];
  return [
    html(
      "div",
      { class: "figures" },
      figure("harm", harmed, "harmed"),
      figure(stranded ? "cut" : "none", cutOff, "cut off"),
      figure("detour", detoured, "detoured"),
      figure("none", run.flows - harmed - cutOff - detoured, "unchanged"),
    ),
    findings > newFindings &&
      note(
        `${count(findings - newFindings, "finding")} here ${findings - newFindings === 1 ? "is" : "are"} also there with fewer faults: see `,
        smaller(scenario).map((each) => [linkTo(each), " "]),
      ),
    cutOff > 0 &&
      note(
        "A flow that is cut off has no physical path left, and is no finding. ",
        cutOff > stranded &&
          `Of these, ${number(cutOff - stranded)} lost an end${healthy.cutOff ? " or never had a path" : ""}${stranded ? `, and ${number(stranded)} did not` : ""}. `,
        isolated.length > 0 &&
          `Parted from the rest: ${isolated.slice(0, MOST_NAMED).join(", ")}${isolated.length > MOST_NAMED ? ` and ${isolated.length - MOST_NAMED} more` : ""}.`,
      ),
    unfollowed > 0 && note(`Not followed past a router outside the file: ${count(unfollowed, "flow")}.`),
    causes(scenario),
    members(scenario),
    scenario.parts.length > 0 && moves(scenario),
    flows(scenario),
    together(scenario),
  ];
}

function smaller(scenario) {
  const singles = scenario.parts.length > 1 ? scenario.parts.map((part) => part.alone) : [];
  return [healthy, ...singles].filter((each) => each.newFindings);
}

function causes({ incidents: [worst], causes: all }) {
  const more = html(
    "button",
    { type: "button", class: "link", onclick: () => byId("incidents").scrollIntoView() },
    all > 1 ? `All ${number(all)}, with traces ↓` : "Its trace ↓",
  );
  return (
    worst &&
    section(
      all > 1 ? "Worst cause" : "Cause",
      more,
      note(html("b", {}, worst.headline), html("p", {}, worst.what), html("p", {}, html("b", {}, "Fix: "), worst.fix)),
    )
  );
}

function members({ parts: failed }) {
  const chips = (list) =>
    html(
      "div",
      { class: "chips" },
      list.map((part) => linkTo(part.alone)),
    );
  if (failed.length !== 1) {
    return (
      failed.length > 1 &&
      section(
        "Each alone",
        "",
        failed.map((part) => scenarioRow(part.alone)),
      )
    );
  }
  const [{ kind, edges }] = failed;
  const groups = kind === "link" ? parts.filter((part) => part.kind === "srlg" && part.edges.includes(edges[0])) : [];
  return [
    kind === "srlg" && section("Its links", "", chips(edges.map((edge) => edge.part))),
    groups.length > 0 && section("Its risk groups", "", chips(groups)),
  ];
}

function sample(shown, all) {
  return shown < all ? `a sample: ${number(shown)} of ${number(all)}` : number(all);
}

function moves({ moves: said, moveCount }) {
  const none = run.frozen
    ? "Nothing: the entries stay as they were."
    : "No policy or service. Changes of shortest paths are not listed.";
  return section(
    "What the controller moved",
    moveCount > 0 && (said.length < moveCount ? `${number(said.length)} of ${number(moveCount)} listed` : ""),
    moveCount
      ? html(
          "ul",
          { class: "moves" },
          said.map((move) => html("li", {}, capital(move))),
        )
      : note(none),
  );
}

function flows(scenario) {
  const rows = scenario.flows.map((flow, i) => flowRow(scenario, flow, i));
  const harmed = scenario.flows.filter((flow) => flow.harm).length;
  const group = (title, some, all) =>
    all > 0 && section(title, some.length ? sample(some.length, all) : `none of ${number(all)} listed`, some);
  return [
    group("Harmed flows", rows.slice(0, harmed), scenario.harmed),
    group("Detoured flows", rows.slice(harmed), scenario.detoured),
    rows.length === 0 &&
      scenario.harmed + scenario.detoured > 0 &&
      note(
        "To stay small, this page has only the counts of this scenario. For its flows, add --html to:",
        command(scenario),
      ),
  ];
}

function flowRow(scenario, flow, i) {
  const { harm } = flow;
  return html(
    "a",
    { class: "row flow", href: fragmentOf(scenario, { flow: i + 1 }) },
    html("span", {}, flow.name, flow.policy && html("small", {}, ` policy ${flow.policy}`)),
    harm && html("span", { class: "badge harm" }, harm.outcome),
    html(
      "dl",
      {},
      scenario.parts.length > 0 && [html("dt", {}, "Before"), html("dd", {}, routeText(flow.before))],
      html("dt", {}, scenario.parts.length ? "After" : "Route"),
      html("dd", {}, routeText(flow.after, new Set(scenario.parts.flatMap((part) => part.edges)))),
      harm && [html("dt", {}, "Where"), html("dd", {}, `${harm.at} (${harm.reason})`)],
    ),
  );
}

// Steps come in the order in which they are first crossed, so a break starts another branch.
function routeText(steps, lost = new Set()) {
  let at;
  const words = steps.map(stepOf).map(({ edge, from, port, to }) => {
    const start = from === at ? "" : `${at === undefined ? "" : "; also "}${from}`;
    at = lost.has(edge) ? null : to;
    return `${start}${port && edge.parallel.length > 1 ? `:${port}` : ""} ${lost.has(edge) ? "✕" : "→"} ${to}`;
  });
  return words.join("") || "crosses no link";
}

function together({ parts: failed }) {
  const larger =
    failed.length === 1 ? scenarios.filter((each) => each.parts.length > 1 && each.parts.includes(failed[0])) : [];
  return (
    larger.length > 0 &&
    section("With other faults", number(larger.length), paged(larger.sort(worstFirst), 10, scenarioRow))
  );
}
