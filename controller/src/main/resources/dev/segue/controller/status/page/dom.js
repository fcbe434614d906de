// Builds elements. A string child always becomes a text node, so no name can turn into markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) {
      element.addEventListener(name.slice(2), value);
    } else if (value !== undefined) {
      element.setAttribute(name, value);
    }
  }
  element.append(...present(children));
  return element;
}

function present(children) {
  return children.flat(Infinity).filter((child) => child || child === 0);
}

export function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function byId(id) {
  return document.getElementById(id);
}

const shown = new WeakMap();

// Rebuilds only when `data` has changed, so that focus, selection and animations last.
export function render(container, data, build) {
  const text = JSON.stringify(data);
  if (shown.get(container) !== text) {
    shown.set(container, text);
    container.replaceChildren(...present([build()]));
  }
}

const TONES = {
  good: ["up", "active", "programmed", "learned"],
  bad: ["down", "invalid", "unreachable", "failed"],
  warn: ["restoring", "overloaded", "degraded", "init", "admin-down", "connecting", "programming", "full"],
};

export function tone(state) {
  return Object.keys(TONES).find((name) => TONES[name].includes(state.toLowerCase())) ?? "plain";
}

export function badge(state) {
  return html("span", { class: `badge ${tone(state)}` }, state);
}

export function duration(millis) {
  return millis < 1000 ? `${Math.round(millis)} ms` : `${(millis / 1000).toFixed(1)} s`;
}

export function clock(time, options = {}) {
  const fields = { hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" };
  return new Date(time).toLocaleTimeString("en-GB", { ...fields, ...options });
}

export function instanceName({ service, instance }) {
  return service === instance ? service : `${service}/${instance}`;
}
