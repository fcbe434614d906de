// Sends one packet through a simulated network, and plays its hops on the drawing.

import { byId, html, render, svg } from "./dom.js";
import { curveOf, overlay } from "./map.js";

const MILLIS_A_HOP = 380;

const form = byId("tracer");
let playing = 0;

export function offerTraces(page, request) {
  const hosts = page.topology.vertices.filter((each) => each.kind === "host");
  form.hidden = page.faults === null || hosts.length === 0;
  const targets = [...hosts, ...page.topology.vertices.filter((each) => each.kind === "node")];
  render(form.elements.from, hosts, () => hosts.map((host) => html("option", {}, host.name)));
  render(form.elements.to, targets, () =>
    targets.flatMap(({ name, addresses }, i) =>
      addresses.map((value, j) =>
        html("option", { value, selected: i === 1 && j === 0 ? "" : undefined }, `${name} · ${value}`),
      ),
    ),
  );
  form.onsubmit = async (event) => {
    event.preventDefault();
    const { from, to, size } = form.elements;
    clear();
    try {
      await play(await request("page/trace", { from: from.value, to: to.value, size: size.valueAsNumber }));
    } catch (error) {
      report(error.message, false);
    }
  };
}

export function report(text, good) {
  byId("outcome").className = good ? "good" : "bad";
  byId("outcome").textContent = text;
  byId("clear").hidden = false;
}

function clear() {
  playing++;
  overlay.replaceChildren();
  byId("hops").replaceChildren();
  byId("outcome").textContent = "";
  byId("hops").hidden = byId("clear").hidden = true;
}

byId("clear").addEventListener("click", clear);

async function play({ delivered, outcome, hops }) {
  const mine = ++playing;
  const packet = svg("circle", { class: "packet", r: 7 });
  const crossings = new Map();
  byId("hops").hidden = false;
  for (const [i, hop] of hops.entries()) {
    const line = curveOf(hop);
    if (line) {
      overlay.append(packet);
      await travel(packet, line, hop.lost ? 0.5 : 1);
    }
    if (mine !== playing) {
      return;
    }
    const earlier = crossings.get(hop.link) ?? 0;
    crossings.set(hop.link, earlier + 1);
    const spot = line?.at(hop.lost ? 0.33 : earlier ? 0.32 : 0.5);
    const stop = svg(
      "g",
      { class: `stop ${hop.lost ? "bad" : ""}`, transform: spot && `translate(${spot.x} ${spot.y})` },
      svg("circle", { r: 10 }),
      svg("text", {}, i + 1),
    );
    overlay.append(...(spot ? [stop] : []));
    byId("hops").append(hopRow(hop, i + 1, stop));
  }
  packet.remove();
  report(outcome, delivered);
}

function travel(packet, line, distance) {
  const time = matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : MILLIS_A_HOP * distance;
  const frames = Array.from({ length: 9 }, (_, i) => line.at((distance * i) / 8));
  const moves = frames.map(({ x, y }) => ({ transform: `translate(${x}px, ${y}px)` }));
  return packet.animate(moves, { duration: time, fill: "forwards", easing: "ease-in-out" }).finished;
}

function hopRow(hop, number, stop) {
  const heading = [
    html("i", { class: hop.lost ? "bad" : undefined }, number),
    html("b", {}, `${hop.from} → ${hop.to}`),
    html("code", {}, hop.headers),
  ];
  return html(
    "li",
    { onpointerenter: () => stop.classList.add("lit"), onpointerleave: () => stop.classList.remove("lit") },
    hop.lookups.length === 0
      ? html("div", {}, heading)
      : html(
          "details",
          {},
          html("summary", { title: `The tables that it met in ${hop.to}` }, heading),
          html("pre", {}, hop.lookups.join("\n")),
        ),
  );
}
