// Looks values up in sampled curves, and writes numbers for reading.

export const FULL_TURN = 360;

/** Where a value lies among rising samples: the sample before it, and the share of the way to the next. */
export function locate(samples, value) {
  let [low, high] = [0, samples.length - 1];
  if (!(value >= samples[low] && value <= samples[high])) return null;
  if (value === samples[high]) return { index: high, share: 0 };
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (samples[middle] <= value) low = middle;
    else high = middle;
  }
  return { index: low, share: (value - samples[low]) / (samples[high] - samples[low]) };
}

export function interpolate(values, { index, share }) {
  return share ? values[index] + share * (values[index + 1] - values[index]) : values[index];
}

/** The angle itself if it is not outside a range, or else the same direction at or after the range's start. */
export function turnedInto(angle, low, high) {
  return angle >= low && angle <= high ? angle : angle - FULL_TURN * Math.floor((angle - low) / FULL_TURN);
}

/** The least and the greatest finite value in some lists; 0 and 0 where there is none. */
export function extent(lists) {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  return low <= high ? [low, high] : [0, 0];
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least this. */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least * (1 - 1e-9));
}

/** A number with just enough decimals to show a change of `resolution`. */
export function written(value, resolution) {
  if (!Number.isFinite(value)) return "–";
  const decimals = Math.max(Math.ceil(-Math.log10(resolution) - 1e-9), 0);
  const rounded = Number(value.toFixed(Math.min(decimals, 100))) + 0;
  const isLong = Math.abs(rounded) >= 1e7 || (decimals > 5 && Math.abs(rounded) < 1e-4 && (rounded || decimals > 7));
  const text = isLong ? Number(rounded.toPrecision(4)).toExponential() : rounded.toFixed(Math.min(decimals, 12));
  return text.replace("e+", "e").replace(/^0e0$/, "0").replaceAll("-", "−");
}
