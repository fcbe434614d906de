// Polls the controller and hands each answer to the parts of the page.

import { byId } from "./dom.js";
import { drawMap } from "./map.js";
import { drawPanels } from "./panels.js";
import { drawTimeline } from "./timeline.js";
import { offerTraces, report } from "./trace.js";

const POLL_MILLIS = 400;

let page = null;
let selected = null;

async function request(path, body) {
  const token = sessionStorage.getItem("token");
  const response = await fetch(path, {
    method: body ? "POST" : "GET",
    headers: { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(30_000),
  });
  byId("login").hidden = response.status !== 401;
  const answer = await response.json();
  if (!response.ok) {
    throw new Error(answer.error);
  }
  return answer;
}

async function toggle(name) {
  try {
    const { faults } = await request("page/fault", { name, failed: !page.faults.includes(name) });
    page.faults = faults;
    draw();
  } catch (error) {
    report(error.message, false);
  }
}

function select(name) {
  selected = selected === name ? null : name;
  draw();
}

function draw() {
  selected = page.policies.rows.some((policy) => policy.name === selected) ? selected : null;
  document.querySelector("main").hidden = false;
  byId("hint").hidden = page.faults === null;
  drawMap(page, selected, toggle);
  drawPanels(page, selected, select);
  drawTimeline(page);
  offerTraces(page, request);
}

function showConnection(live, text, look = live ? "good" : "bad") {
  document.body.classList.toggle("stale", !live);
  byId("connection").className = look;
  if (byId("connection").textContent !== text) {
    byId("connection").textContent = text;
  }
}

async function poll() {
  const started = performance.now();
  let answer = null;
  try {
    answer = document.hidden ? null : await request("page/overview");
  } catch (error) {
    showConnection(false, error.name === "Error" ? error.message : "The controller does not answer");
  }
  // A large network is asked less often, so that watching it never slows it.
  setTimeout(poll, Math.min(30_000, Math.max(POLL_MILLIS, 10 * (performance.now() - started))));
  if (answer) {
    page = answer;
    if (page.standby) {
      showConnection(true, "This controller stands by. Ask the primary for the network's state", "warn");
    } else {
      showConnection(true, page.faults === null ? "Live" : "Live, simulated");
    }
    draw();
  }
}

byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", event.target.elements.token.value.replace(/[^!-~]/g, ""));
  event.target.reset();
});

poll();
