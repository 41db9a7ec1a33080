// One plot: its curves, the cursor that follows the input angle, and values on hover.

import { drawAxes, drawLimits, scalesFor } from "./axes.js";
import { html, pointerIn, setAttributes, showTip, svg, swatch } from "./dom.js";
import { interpolate, locate, turnedInto, written } from "./numbers.js";

const CURVE_COLOURS = ["#1f62b0", "#d9730d", "#1b8a6b", "#8e4ec6", "#5b6675", "#c2418a", "#8a7a12", "#1597b8"];

// Values are written to a tenth of a pixel's worth.
const READOUT_PIXELS = 0.1;

// A plot in a window narrower than this, or in none, is drawn at this width and scaled.
const NARROWEST_PIXELS = 240;

// Paper holds two plots side by side, whatever the screen did.
const PRINTED_SIZE = [430, 215];

function pathOf({ x, y }, scales) {
  let path = "";
  let isDown = false;
  for (let index = 0; index < x.length; index++) {
    const [across, down] = [scales.x.pixel(x[index]), scales.y.pixel(y[index])];
    const isFinite = Number.isFinite(across + down);
    // The step of no length makes a lone point show.
    if (isFinite) path += `${isDown ? "L" : "M"}${across.toFixed(1)} ${down.toFixed(1)}${isDown ? "" : "h0"}`;
    isDown = isFinite;
  }
  return path;
}

/** A curve's point at a place among its samples; null where it has none. */
function pointOf(curve, place) {
  if (!place) return null;
  const [x, y] = [interpolate(curve.x, place), interpolate(curve.y, place)];
  return Number.isFinite(x + y) ? { curve, x, y, angle: curve.angle && interpolate(curve.angle, place) } : null;
}

/** Whether one curve would hide the other for its whole length. */
function covers(curve, other, scales) {
  const isClose = (axis) => curve[axis].every((value, i) => Math.abs(value - other[axis][i]) < scales[axis].perPixel);
  return isClose("x") && isClose("y");
}

export class Plot {
  constructor(figure, plot, marks, clock) {
    Object.assign(this, { plot, marks, clock });
    this.curves = plot.series.map((series, index) => ({
      ...series,
      colour: CURVE_COLOURS[index % CURVE_COLOURS.length],
      readout: html("b"),
      dot: svg("circle", { class: "dot", r: 4, fill: CURVE_COLOURS[index % CURVE_COLOURS.length] }),
    }));
    this.isFunction = !plot.equalAxes && this.curves.every(({ x }) => x.every((at, i) => !i || at >= x[i - 1]));
    this.cursor = svg("line", { class: "cursor" });
    this.probe = svg("g", { class: "probe" });
    this.picture = svg("svg", { role: "img", "aria-label": `${plot.yLabel} against ${plot.xLabel}` });
    this.tip = html("div", { class: "tip", hidden: "" });
    this.area = figure.querySelector(".area");
    this.area.append(this.picture, this.tip);
    const keyOf = ({ colour, name }) => (this.curves.length > 1 || name !== plot.title ? [swatch(colour), name] : []);
    const keys = this.curves.map((curve) => html("span", {}, ...keyOf(curve), curve.readout));
    figure.querySelector(".keys").append(...keys);
    this.#draw();
    clock.follow(() => this.#moveCursor());
    new ResizeObserver(() => this.#draw()).observe(this.area);
    addEventListener("beforeprint", () => this.#draw(PRINTED_SIZE));
    addEventListener("afterprint", () => this.#draw());
    for (const type of ["pointermove", "pointerdown", "click"]) {
      this.area.addEventListener(type, (event) => this.#inspect(event));
    }
    this.area.addEventListener("pointerleave", () => this.#showProbe([]));
  }

  #draw([width, height] = [this.area.clientWidth, this.area.clientHeight]) {
    if (width < NARROWEST_PIXELS) width = NARROWEST_PIXELS;
    const scales = (this.scales = scalesFor(this.plot, width, height));
    setAttributes(this.picture, { viewBox: `0 0 ${width} ${height}` });
    this.picture.replaceChildren(
      ...drawAxes(this.plot, scales),
      ...this.marks.flatMap((mark) => this.#drawMark(mark)),
      ...this.curves.map((curve, index) => this.#drawCurve(curve, index)),
      ...drawLimits(this.plot, scales),
      this.cursor,
      ...this.curves.map(({ dot }) => dot),
      this.probe,
    );
    this.#moveCursor();
  }

  #drawCurve(curve, index) {
    const path = svg("path", { class: "curve", stroke: curve.colour, d: pathOf(curve, this.scales) });
    path.classList.toggle("lone", curve.x.length === 1);
    path.classList.toggle(
      "dashed",
      this.curves.slice(0, index).some((other) => covers(curve, other, this.scales)),
    );
    return path;
  }

  #upright(value) {
    const { x, y } = this.scales;
    return { x1: x.pixel(value), x2: x.pixel(value), y1: y.start, y2: y.end };
  }

  #centre(point) {
    return { cx: this.scales.x.pixel(point.x), cy: this.scales.y.pixel(point.y) };
  }

  /** Where an input angle falls on the x axis; null if the axis is of something else, or does not reach it. */
  #alongAxis(angle) {
    const { x } = this.scales;
    const value = turnedInto(angle, x.low, x.high);
    return this.plot.byAngle && x.holds(value) ? value : null;
  }

  #pointAt(curve, angle) {
    if (!curve.angle) return null;
    return pointOf(curve, locate(curve.angle, turnedInto(angle, curve.angle[0], curve.angle.at(-1))));
  }

  #drawMark({ angle, status }) {
    if (angle === null) return [];
    const value = this.#alongAxis(angle);
    if (value !== null) return [svg("line", { class: `mark ${status}`, ...this.#upright(value) })];
    const points = this.curves.map((curve) => this.#pointAt(curve, angle)).filter(Boolean);
    return points.map((point) => svg("circle", { class: `mark ${status}`, r: 7, ...this.#centre(point) }));
  }

  #moveCursor() {
    const value = this.#alongAxis(this.clock.angle);
    setAttributes(this.cursor, { display: value === null ? "none" : "inline", ...this.#upright(value ?? 0) });
    for (const curve of this.curves) {
      const point = this.#pointAt(curve, this.clock.angle);
      setAttributes(curve.dot, point ? { display: "inline", ...this.#centre(point) } : { display: "none" });
      curve.readout.textContent = curve.angle && !this.plot.equalAxes ? this.#written("y", point?.y) : "";
    }
  }

  #written(axis, value) {
    return written(value, READOUT_PIXELS * this.scales[axis].perPixel);
  }

  /** Shows the values under the pointer. A click, or a drag with the mouse, goes to their input angle. */
  #inspect(event) {
    const pointer = pointerIn(this.area, event);
    const points = this.isFunction ? this.#pointsAcross(pointer) : this.#nearestPoint(pointer);
    this.#showProbe(points, pointer);
    const angle = points.find((point) => point.angle !== null)?.angle;
    const isPressed = event.type === "click" || (event.buttons === 1 && event.pointerType === "mouse");
    if (isPressed && angle !== undefined) this.clock.seek(turnedInto(angle, 0, this.clock.end));
  }

  #pointsAcross([across]) {
    const { x } = this.scales;
    const value = Math.min(Math.max(x.value(across), x.low), x.high);
    return this.curves.map((curve) => pointOf(curve, locate(curve.x, value))).filter(Boolean);
  }

  #nearestPoint([across, down]) {
    let [nearest, least] = [[], Infinity];
    for (const curve of this.curves) {
      curve.x.forEach((x, index) => {
        const distance = Math.hypot(this.scales.x.pixel(x) - across, this.scales.y.pixel(curve.y[index]) - down);
        if (distance < least) [nearest, least] = [[pointOf(curve, { index, share: 0 })], distance];
      });
    }
    return nearest;
  }

  #showProbe(points, pointer) {
    this.probe.replaceChildren(...points.map((point) => svg("circle", { r: 4, ...this.#centre(point) })));
    this.tip.hidden = true;
    if (!points.length) return;
    const [{ x, angle }] = points;
    if (this.isFunction) this.probe.prepend(svg("line", this.#upright(x)));
    const row = (value, ...name) => html("div", {}, html("span", {}, ...name), html("b", {}, value));
    const rows = [
      row(this.#written("x", x), this.plot.xLabel),
      ...points.map(({ curve, y }) => row(this.#written("y", y), swatch(curve.colour), curve.name)),
    ];
    if (angle !== null && !this.plot.byAngle) rows.push(row(`${written(angle, 0.1)}°`, "Input angle"));
    showTip(this.tip, pointer, ...rows);
  }
}
