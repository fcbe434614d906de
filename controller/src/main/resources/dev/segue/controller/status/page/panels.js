// The summary and the lists beside the drawing.

import { badge, byId, html, instanceName, render } from "./dom.js";
import { COLOURS } from "./map.js";

const AT_REST = ["programmed", "standby", "elsewhere"];

export function drawPanels(page, selected, select) {
  const troubled = page.switches.filter((each) => !AT_REST.includes(each.state));
  const count = (rows, ...states) => rows.filter((each) => states.includes(each.state)).length;
  const up = (rows) => ({ sound: count(rows, "up"), unknown: count(rows, "unknown"), total: rows.length });
  const down = page.links.filter((each) => each.state === "down");
  const switches = {
    sound: count(page.switches, "programmed"),
    unknown: count(page.switches, "standby", "elsewhere"),
    total: page.switches.length,
  };
  const tallies = [
    ["switches", switches],
    ["links", up(page.links)],
    ["policies", page.policies],
    ["BFD sessions", page.sessions],
    ["service ports", up(page.services)],
  ].map(([name, { sound, unknown, total }]) => ({ name, sound, unknown, total }));
  render(byId("summary"), tallies, () => tallies.filter((each) => each.total > 0).map(tally));

  panel("switches", "Switches in trouble", { rows: troubled }, () =>
    table(["Node", "Address", "State"], troubled, (each) => [each.node, each.address, badge(each.state)]),
  );
  panel("links", "Links that are down", { rows: down }, () =>
    table(["Link", "State"], down, (each) => [each.name, badge(each.state)]),
  );
  panel("policies", "Policies", { ...page.policies, selected }, () =>
    page.policies.rows.map((each, i) => policy(each, i % COLOURS, each.name === selected, select)),
  );
  panel("services", "Services", { rows: page.services }, () =>
    table(["Instance", "Forwarder", "Probe", "State"], page.services, (each) => [
      instanceName(each),
      `${each.node}:${each.port}`,
      each.probe,
      badge(each.state),
    ]),
  );
  panel("sessions", "BFD sessions", page.sessions, () =>
    table(["List", "Timing", "Answers", "State"], page.sessions.rows, (each) => [
      html("span", { title: `${each.type}, ${each.list}` }, listName(each, page.policies.rows)),
      `${each.intervalMillis} ms × ${each.multiplier}`,
      each.received.toLocaleString("en"),
      badge(each.state),
    ]),
  );
  panel("relays", "Relay SIDs", { rows: page.relays }, () =>
    table(["SID", "Mappings", "Relayed", "Refused"], page.relays, (each) => [
      `${each.sid} at ${each.node}`,
      `${each.mappings.toLocaleString("en")} of ${each.maxMappings.toLocaleString("en")}`,
      each.relayed,
      each.refused,
    ]),
  );
}

// A path's only list needs no name of its own.
function listName({ policy, path, list }, policies) {
  const lists = policies.find((each) => each.name === policy)?.paths.find((each) => each.name === path)?.lists;
  return [policy, path, ...(lists?.length === 1 ? [] : [list])].join(" / ");
}

function tally({ name, sound, unknown, total }) {
  const look = sound === total ? "good" : sound + unknown === total ? "plain" : "bad";
  return html("li", { class: look }, html("b", {}, `${sound}/${total}`), ` ${name}`, unknown > 0 && `, ${unknown} unknown`);
}

function panel(id, title, data, build) {
  const { rows, total = rows.length } = data;
  byId(id).hidden = rows.length === 0;
  const note = total > rows.length && html("p", {}, `${rows.length} of ${total}, troubled ones first`);
  render(byId(id), data, () => [
    html("div", { class: "title" }, html("h2", {}, title), note),
    html("div", { class: "rows" }, build()),
  ]);
}

function table(headings, rows, cells) {
  const lines = (row) =>
    html(
      "tbody",
      {},
      html("tr", {}, cells(row).map((cell) => html("td", {}, cell))),
      row.reason && html("tr", {}, html("td", { class: "reason", colspan: headings.length }, row.reason)),
    );
  const head = html("thead", {}, html("tr", {}, headings.map((heading) => html("th", {}, heading))));
  return html("table", {}, head, rows.map(lines));
}

function policy(row, colour, selected, select) {
  const carries = row.paths.some((path) => path.lists.some((list) => list.state === "active"));
  return html(
    "article",
    { class: `policy colour${colour}`, "data-policy": row.name },
    html(
      "button",
      { "aria-pressed": selected, title: "Draw only this policy", onclick: () => select(row.name) },
      html("b", {}, row.name),
      html("span", {}, `${row.headend} → ${row.endpoint} · color ${row.color}`),
      row.state !== "active" && badge(row.state),
    ),
    !carries && row.reason && html("p", { class: "reason" }, row.reason),
    row.paths.map((path) => html("div", { class: `path ${path.state}` }, candidate(path))),
  );
}

function candidate(path) {
  const several = path.lists.length > 1;
  const segments = (list) =>
    html(
      "div",
      { class: `segments ${list.state}`, title: list.reason || undefined },
      list.segments.map((name) => html("code", {}, name)),
      several && html("small", {}, `× ${list.weight}`),
    );
  return [
    html("span", { title: `preference ${path.preference}` }, path.name),
    html("div", {}, path.lists.map(segments)),
    badge(path.state),
    path.reason && path.state !== "standby" && html("p", { class: "reason" }, path.reason),
  ];
}
