// The frame of a plot: its scales, grid, labels and limit lines.

import { svg } from "./dom.js";
import { extent, roundStep, written } from "./numbers.js";

const MARGIN = { top: 8, right: 14, bottom: 36 };
const DIGIT_PIXELS = 6;
const LETTER_PIXELS = 5.6;
const LINE_PIXELS = 13;
const TICK_GAP = { x: 52, y: 30 };
const ANGLE_STEPS = [15, 30, 45, 60, 90, 180, 360];

// Room for so many digits beside every plot lines up the cursors of plots that stand above each other.
const LEAST_DIGITS = 7;

// The curves keep this share of their range clear above and below; a limit needs more, for its label.
const HEADROOM = 0.07;
const LABEL_HEADROOM = 0.17;

// A limit further off than this many times the curves' size would flatten them; it is named at the edge instead.
const FURTHEST_LIMIT = 4;

// The data are 32-bit floats: a range under this share of the values is rounding, and the curve is level.
const LEVEL_SHARE = 1e-5;

// What is left of a zero that was computed.
const NOISE = 1e-10;

/** Maps values from `low` to `high` onto pixels from `start` to `end`. */
class Scale {
  constructor([low, high], start, end) {
    Object.assign(this, { low, high, start, end });
  }

  pixel(value) {
    return this.start + ((value - this.low) / (this.high - this.low)) * (this.end - this.start);
  }

  value(pixel) {
    return this.low + ((pixel - this.start) / (this.end - this.start)) * (this.high - this.low);
  }

  holds(value) {
    return value >= this.low && value <= this.high;
  }

  get perPixel() {
    return (this.high - this.low) / Math.abs(this.end - this.start);
  }

  /** Widens the range about its middle. */
  coarsen(perPixel) {
    const extra = (perPixel * Math.abs(this.end - this.start) - (this.high - this.low)) / 2;
    [this.low, this.high] = [this.low - extra, this.high + extra];
  }

  ticks(gap, isAngle = false) {
    const least = gap * this.perPixel;
    const step = (isAngle && least > 10 && ANGLE_STEPS.find((degrees) => degrees >= least)) || roundStep(least);
    const first = Math.ceil(this.low / step - 1e-6);
    return Array.from({ length: Math.floor(this.high / step + 1e-6) - first + 1 }, (_, index) => {
      const value = (first + index) * step;
      return { value, pixel: this.pixel(value), text: written(value, step) };
    });
  }
}

function padded([low, high], share) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const isLevel = high - low <= LEVEL_SHARE * size + NOISE;
  const extra = isLevel ? (size > NOISE ? size / 10 : 1) : share * (high - low);
  return [low - extra, high + extra];
}

function heightRange({ series, limits }) {
  const [low, high] = padded(extent(series.map(({ y }) => y)), 0);
  const reach = FURTHEST_LIMIT * Math.max(high - low, Math.abs(low), Math.abs(high));
  const near = limits.map(({ value }) => value).filter((value) => value > low - reach && value < high + reach);
  const range = extent([[low, high], near]);
  const [plain, labelled] = [padded(range, HEADROOM), padded(range, LABEL_HEADROOM)];
  return range.map((end, side) => (near.includes(end) ? labelled : plain)[side]);
}

/** The x and y scales of a plot that is to fill so many pixels. */
export function scalesFor(plot, width, height) {
  const y = new Scale(heightRange(plot), height - MARGIN.bottom, MARGIN.top);
  const digits = Math.max(LEAST_DIGITS, ...y.ticks(TICK_GAP.y).map(({ text }) => text.length));
  const across = padded(extent(plot.series.map(({ x }) => x)), plot.equalAxes ? HEADROOM : 0);
  const x = new Scale(across, 24 + DIGIT_PIXELS * digits, width - MARGIN.right);
  if (plot.equalAxes) {
    const perPixel = Math.max(x.perPixel, y.perPixel);
    for (const scale of [x, y]) scale.coarsen(perPixel);
  }
  return { x, y };
}

export function drawAxes(plot, { x, y }) {
  const upright = x
    .ticks(plot.equalAxes ? 1.3 * TICK_GAP.y : TICK_GAP.x, plot.byAngle)
    .flatMap(({ pixel, text }) => [
      svg("line", { class: "grid", x1: pixel, x2: pixel, y1: y.start, y2: y.end }),
      svg("text", { class: "middle", x: pixel, y: y.start + 15 }, text),
    ]);
  const level = y
    .ticks((plot.equalAxes ? 1.3 : 0.8) * TICK_GAP.y)
    .flatMap(({ value, pixel, text }) => [
      svg("line", { class: value ? "grid" : "grid zero", x1: x.start, x2: x.end, y1: pixel, y2: pixel }),
      svg("text", { class: "end", x: x.start - 6, y: pixel + 4 }, text),
    ]);
  return [
    ...upright,
    ...level,
    svg("rect", { class: "grid", x: x.start, y: y.end, width: x.end - x.start, height: y.start - y.end }),
    svg("text", { class: "middle", x: (x.start + x.end) / 2, y: y.start + 31 }, plot.xLabel),
    sideLabel(plot.yLabel, y),
  ];
}

/** Beside the axis's middle; a long one takes the plot's whole height, and is squeezed if it must be. */
function sideLabel(text, y) {
  const [length, height] = [LETTER_PIXELS * text.length, y.start + MARGIN.bottom];
  const middle = length > y.start ? height / 2 : (y.start + y.end) / 2;
  const squeeze = length > height ? { textLength: height - 4, lengthAdjust: "spacingAndGlyphs" } : {};
  return svg("text", { class: "middle", transform: `translate(13 ${middle}) rotate(-90)`, ...squeeze }, text);
}

/** Where a label of this width ends: as far right as it can go while the fewest points of the curves lie under it. */
function clearestEnd(series, { x, y }, baseline, width) {
  const crossings = series.flatMap((curve) =>
    [...curve.x]
      .filter((_, index) => Math.abs(y.pixel(curve.y[index]) - baseline + LINE_PIXELS / 3) < 0.7 * LINE_PIXELS)
      .map((value) => x.pixel(value)),
  );
  const hidden = (end) => crossings.filter((across) => across > end - width - 6 && across < end + 6).length;
  let best = x.end - 5;
  for (let end = best; end - width > x.start; end -= 10) if (hidden(end) < hidden(best)) best = end;
  return best;
}

export function drawLimits({ limits, series }, { x, y }) {
  let baseline = -Infinity;
  const fromTop = limits.toSorted((a, b) => b.value - a.value);
  return fromTop.flatMap(({ label, value, text }) => {
    const level = Math.min(Math.max(y.pixel(value), y.end), y.start);
    // The label goes on the side away from the middle, where the curves are not, unless there is no room.
    const fitsAbove = level - y.end >= LINE_PIXELS;
    const isLow = level > (y.start + y.end) / 2 && y.start - level >= LINE_PIXELS;
    baseline = Math.max(fitsAbove && !isLow ? level - 4 : level + LINE_PIXELS - 1, baseline + LINE_PIXELS);
    const words = `${label}: ${text}${y.holds(value) ? "" : value > y.high ? " ↑" : " ↓"}`;
    const end = clearestEnd(series, { x, y }, baseline, LETTER_PIXELS * words.length);
    const line = svg("line", { class: "limit", x1: x.start, x2: x.end, y1: level, y2: level });
    return [...(y.holds(value) ? [line] : []), svg("text", { class: "limit end", x: end, y: baseline }, words)];
  });
}
