// Builds the page once, and then follows the URL's fragment.

import { byId } from "status/dom.js";
import { buildCauses, showIncidents } from "verify/causes.js";
import { showDetail } from "verify/detail.js";
import { buildList } from "verify/list.js";
import { buildMap, showOnMap } from "verify/map.js";
import { OVERVIEW, selection } from "verify/selection.js";
import { buildSummary, showLegend } from "verify/summary.js";

function show() {
  const selected = selection();
  showLegend(selected);
  showOnMap(selected);
  showDetail(selected);
  showIncidents(selected);
}

document.querySelector("main").hidden = false;
buildSummary();
buildList();
buildCauses();
showLegend({});
buildMap();
show();

addEventListener("hashchange", show);

// A link far down the page changes the topology, so that must come into view.
addEventListener("click", (event) => {
  if (event.target.closest("a") && byId("map").getBoundingClientRect().top < 0) {
    byId("topology").scrollIntoView();
  }
});

addEventListener("keydown", (event) => {
  const searching = event.key === "/" && event.target !== byId("search");
  if ((searching || event.key === "Escape") && selection().scenario) {
    location.hash = OVERVIEW;
    show();
  }
  if (searching) {
    event.preventDefault();
    byId("search").focus();
  }
});
