// The list of every scenario, and of every part that was not tried, with its search.

import { byId, html } from "status/dom.js";
import { GRADES, badges, capital, gradeOf, labelOf, leftOut, number, scenarios, worstFirst } from "verify/run.js";
import { fragmentOf } from "verify/selection.js";

// Shows the first `step` items, and that many more at each press of a button.
export function paged(items, step, build) {
  const list = html("div", { class: "paged" });
  const more = html("button", { type: "button", class: "more" });
  let shown = 0;
  const extend = () => {
    const added = items.slice(shown, shown + step).map((item, i) => build(item, shown + i));
    more.before(...added);
    shown += added.length;
    more.textContent = `${number(shown)} of ${number(items.length)} shown. Show more`;
    more.hidden = shown === items.length;
    return added;
  };
  more.onclick = () => {
    const [first] = extend();
    (first.querySelector("summary, a") ?? first).focus();
  };
  list.append(more);
  extend();
  return list;
}

export function scenarioRow(scenario) {
  return html(
    "a",
    { class: "row", href: fragmentOf(scenario) },
    html("span", {}, capital(labelOf(scenario))),
    badges(scenario),
  );
}

export function buildList() {
  const all = [...scenarios, ...leftOut.map((part) => part.alone)].sort(worstFirst);
  const filters = [
    ["All", () => true],
    ["One fault", (each) => each.tried && each.parts.length === 1],
    ["Several faults", (each) => each.parts.length > 1],
    ...Object.entries(GRADES).map(([grade, words]) => [
      words,
      (each) => (grade === "cut" ? each.stranded > 0 : gradeOf(each) === grade),
    ]),
  ]
    .map(([words, test]) => ({ words, rows: all.filter(test) }))
    .filter(({ rows }) => rows.length);
  const [search, filter] = [byId("search"), byId("filter")];
  filter.append(...filters.map(({ words, rows }) => html("option", {}, `${words} (${number(rows.length)})`)));
  const show = () => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const rows = filters[filter.selectedIndex].rows.filter((each) => {
      const label = labelOf(each).toLowerCase();
      return words.every((word) => label.includes(word));
    });
    byId("fault-rows").replaceChildren(
      rows.length ? paged(rows, 100, scenarioRow) : html("p", { class: "note" }, "No fault matches."),
    );
    byId("fault-rows").scrollTop = 0;
  };
  search.oninput = filter.onchange = show;
  search.onkeydown = (event) => {
    if (event.key === "Enter") {
      byId("fault-rows").querySelector("a")?.click();
    }
  };
  show();
}
