// Zoom and pan. It only tells `redraw` the transform, since shapes keep a size that can be read.

import { byId } from "status/dom.js";

const MARGIN = 36;
const LARGEST_FIT = 1.9;
const CLOSEST_VISIT = 0.8;

export function createViewport(map, whole, redraw) {
  const target = d3.select(map);
  let fitted = d3.zoomIdentity;
  const zoom = d3
    .zoom()
    // A plain wheel, or one finger on the whole network, scrolls the page as everywhere else.
    .filter((event) => {
      if (event.type === "wheel") {
        return event.ctrlKey || event.metaKey;
      }
      return event.touches ? event.touches.length > 1 || now().k > fitted.k : !event.button;
    })
    .wheelDelta((event) => Math.max(-0.4, Math.min(0.4, -event.deltaY * (event.deltaMode ? 0.1 : 0.02))))
    .clickDistance(4)
    .on("zoom", (event) => redraw(event.transform));
  const now = () => d3.zoomTransform(map);

  // `points` have a half width, `half`, which stays in view too.
  function frame(points, largest) {
    const { width, height } = map.getBoundingClientRect();
    const [left, right] = [d3.min(points, (p) => p.x - p.half), d3.max(points, (p) => p.x + p.half)];
    const [top, bottom] = d3.extent(points, (p) => p.y);
    const k = Math.min(largest, (width - MARGIN) / (right - left), (height - 2 * MARGIN) / (bottom - top));
    return d3.zoomIdentity
      .translate(width / 2, height / 2)
      .scale(Math.max(k, 0.001))
      .translate(-(left + right) / 2, -(top + bottom) / 2);
  }

  function fit() {
    fitted = frame(whole, LARGEST_FIT);
    zoom.scaleExtent([fitted.k / 2, 4]);
    target.call(zoom.transform, fitted);
  }

  // Moves the view only if some of the points are out of it, and never zooms in.
  function reveal(points) {
    const { width, height } = map.getBoundingClientRect();
    const inView = ([x, y]) => x > 8 && x < width - 8 && y > 8 && y < height - 8;
    if (!points.every(({ x, y }) => inView(now().apply([x, y])))) {
      target.call(zoom.transform, frame(points, now().k));
    }
  }

  // Closes in on one scenario of a large network. With no points, it goes back to the earlier view.
  let earlier;
  function visit(points) {
    if (points.length) {
      earlier ??= now();
      target.call(zoom.transform, frame(points, Math.max(fitted.k, CLOSEST_VISIT)));
    } else if (earlier) {
      target.call(zoom.transform, earlier);
      earlier = undefined;
    }
  }

  const closer = () => target.call(zoom.scaleBy, 1.5);
  const farther = () => target.call(zoom.scaleBy, 1 / 1.5);
  target.call(zoom).on("dblclick.zoom", null);
  byId("zoom-in").onclick = closer;
  byId("zoom-out").onclick = farther;
  byId("zoom-fit").onclick = fit;
  byId("topology").addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey) {
      ({ "+": closer, "=": closer, "-": farther, 0: fit })[event.key]?.();
    }
  });
  fit();
  let size = map.clientWidth;
  new ResizeObserver(() => {
    if (size !== map.clientWidth) {
      size = map.clientWidth;
      earlier = undefined;
      fit();
    }
  }).observe(map);
  return { reveal, visit };
}
