// What holds for the whole run: the verdict, the legend, and the cards beside the causes.

import { byId, html, svg } from "status/dom.js";
import { paged, scenarioRow } from "verify/list.js";
import { burst, cross, ring } from "verify/marks.js";
import {
  GRADES,
  capital,
  count,
  gradeOf,
  healthy,
  leftOut,
  number,
  partNamed,
  parts,
  run,
  scenarios,
  tollOf,
  worstFirst,
} from "verify/run.js";
import { fragmentOf, linkTo } from "verify/selection.js";

const KINDS = { link: "link", node: "node", service: "service instance", host: "SR-aware host", srlg: "risk group" };
const TALLIED = {
  harm: "with new findings",
  repeat: "with repeated ones",
  cut: "cut off",
  detour: "detour",
  calm: "no effect on others",
  untried: "not tried",
};

export function fillCard(id, title, aside, ...children) {
  const heading = html("div", { class: "title" }, html("h2", {}, title), aside && html("p", {}, aside));
  byId(id).replaceChildren(html("div", {}, heading, children));
}

export function buildSummary() {
  const untried = Object.entries(KINDS)
    .map(([kind, noun]) => [leftOut.filter((part) => part.kind === kind).length, noun])
    .filter(([some]) => some)
    .map(([some, noun]) => count(some, noun))
    .join(", ");
  const totals = [
    [scenarios.length, "scenario"],
    [run.flows, "flow"],
    [run.sessions, "BFD session"],
  ];
  byId("summary").append(
    ...totals.map(([value, noun]) => html("li", {}, html("b", {}, number(value)), ` ${noun}${value === 1 ? "" : "s"}`)),
  );
  byId("file").textContent = run.file;
  verdict(untried);
  riskGroups();
  singlePoints(untried);
  sharedRisks();
  const gaps = [
    ...run.gaps,
    untried && `Not tried alone: ${untried}.`,
    "Timing and congestion: each scenario is judged once it has settled.",
  ];
  fillCard(
    "gaps",
    "Not checked",
    "",
    paged(gaps.filter(Boolean), 10, (gap) => html("p", { class: "note ruled" }, gap)),
  );
}

function verdict(untried) {
  const faulty = scenarios.slice(1);
  const harmful = faulty.filter((each) => each.newFindings).length;
  const repeated = run.findings - d3.sum(scenarios, (each) => each.newFindings);
  const jump = (id, tone, text) =>
    html("button", { type: "button", class: `badge ${tone}`, onclick: () => byId(id).scrollIntoView() }, text);
  const tally = d3.rollup([...faulty, ...leftOut.map((part) => part.alone)], (some) => some.length, gradeOf);
  const grades = Object.keys(GRADES).filter((grade) => tally.has(grade));
  const sentences = [
    run.flows === 0 && "The network has no flow to check.",
    harmful > 0 &&
      `${number(harmful)} of ${count(faulty.length, "fault scenario")} ${harmful === 1 ? "adds" : "add"} a finding.`,
    repeated > 0 && `${number(repeated)} of the findings only repeat what a scenario with fewer faults has.`,
    !run.findings &&
      run.flows > 0 &&
      `Nothing goes wrong for a flow that has a path left, in the healthy network or in ${count(faulty.length, "fault scenario")}.`,
    run.frozen && "Without the controller: the entries stay as they were before each fault.",
  ];
  byId("verdict").classList.add(run.findings ? "bad" : run.flows ? "good" : "warn");
  byId("verdict").replaceChildren(
    html("i", { "aria-hidden": true }, run.findings || !run.flows ? "!" : "✓"),
    html(
      "div",
      {},
      html(
        "h2",
        {},
        run.findings ? `${count(run.findings, "finding")}, with ${count(run.causeCount, "cause")}` : "No findings",
      ),
      html("p", {}, sentences.filter(Boolean).join(" ")),
      html(
        "p",
        { class: "badges" },
        healthy.findings > 0 &&
          html(
            "a",
            { class: "badge harm", href: fragmentOf(healthy) },
            `${count(healthy.findings, "finding")} with no fault at all`,
          ),
        run.singlePoints.length > 0 &&
          jump("single-points", "cut", `${count(run.singlePoints.length, "single point")} of failure`),
        run.risks.length > 0 && jump("risks", "cut", `${count(run.risks.length, "backup")} with a shared risk`),
        untried && jump("gaps", "untried", `Not tried alone: ${untried}`),
        run.gaps.length > 0 && jump("gaps", "untried", `${count(run.gaps.length, "gap")} in what was checked`),
      ),
    ),
    html(
      "figure",
      {},
      html(
        "div",
        { "aria-hidden": true },
        grades.map((grade) => html("span", { class: grade, style: `flex: ${tally.get(grade)}` })),
      ),
      html(
        "figcaption",
        {},
        grades.map((grade) =>
          html("span", { class: grade }, html("b", {}, number(tally.get(grade))), ` ${TALLIED[grade]}`),
        ),
      ),
    ),
  );
}

function riskGroups() {
  const groups = parts
    .filter((part) => part.kind === "srlg")
    .map((part) => part.alone)
    .sort(worstFirst);
  byId("groups").hidden = groups.length === 0;
  const chip = (group) => {
    const [{ name, edges }] = group.parts;
    const light = (on) => () => edges.forEach((edge) => edge.element.classList.toggle("lit", on));
    return html(
      "a",
      {
        class: `chip ${gradeOf(group)}`,
        href: fragmentOf(group),
        onpointerenter: light(true),
        onpointerleave: light(false),
        onfocus: light(true),
        onblur: light(false),
      },
      name,
      html("small", {}, ` ${tollOf(group)[0][1]}`),
    );
  };
  byId("groups").append(html("small", {}, "Risk groups"), ...groups.map(chip));
}

function singlePoints(untried) {
  const points = run.singlePoints.map((i) => scenarios[i]);
  fillCard(
    "single-points",
    "Single points of failure",
    points.length > 0 && number(points.length),
    points.length
      ? paged(points, 8, scenarioRow)
      : html("p", { class: "note" }, untried ? "None among the faults that were tried alone." : "None."),
  );
}

function sharedRisks() {
  const row = ({ policy, primary, backup, parts: shared }) =>
    html(
      "div",
      { class: "note ruled" },
      html("b", {}, capital(policy)),
      html("p", {}, `Paths ${primary} and ${backup} share`),
      html(
        "div",
        { class: "chips" },
        shared.map((name) => linkTo(partNamed.get(name).alone)),
      ),
    );
  fillCard(
    "risks",
    "Backups that share a risk with their primary",
    run.risks.length > 0 && number(run.risks.length),
    run.risks.length ? paged(run.risks, 5, row) : html("p", { class: "note" }, "None."),
  );
}

export function showLegend({ scenario, flow, unknown }) {
  const key = (words, ...shapes) =>
    html("li", {}, svg("svg", { viewBox: "-16 -12 32 24", "aria-hidden": true }, shapes), words);
  const line = (classes) => svg("g", { class: classes }, svg("path", { class: "wire", d: "M-15 0h30" }));
  const origin = { x: 0, y: 0 };
  const keys = scenario
    ? [
        scenario.parts.length > 0 && key("Failed", cross(origin)),
        flow?.before && scenario.parts.length > 0 && key("Route before", line("route before")),
        flow &&
          key(scenario.parts.length ? "Route after" : "Route", line(flow.harm ? "route after harmed" : "route after")),
        flow?.harm && key("Where it goes wrong", burst(origin)),
        scenario.stranded > 0 &&
          key(
            "Cut off",
            svg(
              "g",
              { class: "vertex isolated" },
              svg("rect", { class: "box", x: -11, y: -8, width: 22, height: 16, rx: 5 }),
            ),
          ),
      ]
    : [
        ...Object.entries(GRADES)
          .filter(([grade]) => grade !== "repeat")
          .map(([grade, words]) => key(grade === "harm" ? `${words} (thicker: more)` : words, line(`edge ${grade}`))),
        parts.some((part) => part.onlyWithOthers) && key("Finding with other faults", ring(origin)),
      ];
  byId("legend").replaceChildren(...keys.filter(Boolean));
  byId("hint").textContent = scenario
    ? (flow?.name ?? "")
    : unknown === undefined
      ? `Coloured by what each failure does. Click a part to see its flows${byId("topology").matches(".large") ? ", or zoom in for hosts" : ""}`
      : `This report has no part named ${unknown}`;
}
