// The ranges and ticks of the plots. A lane is one of a plot's panels, which share the time axis.

import { corrects } from "./wording.js";

export const isProbability = series => series.name.startsWith("P(");

/** Multiples of a round step, about so many of them to the span. */
export function ticks(from, to, span, wanted) {
  const rough = span / Math.max(1, wanted), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find(factor => factor * power >= rough) ?? 10);
  const first = Math.ceil(from / step - 1e-9);
  const length = Math.min(100, Math.floor(to / step + 1e-9) - first + 1);
  return Array.from({ length }, (_, index) => (first + index) * step);
}

const ZERO_TO_ONE = { low: -0.05, high: 1.08 };

// A detecting code's threshold lies decades below 1. A correcting code's probabilities fall to 0 and come back.
const probabilityRangeOf = ({ threshold }) =>
  (corrects() ? ZERO_TO_ONE : { log: true, low: Math.floor(Math.log10(threshold || 1e-6) - 0.5), high: 0.2 });

/**
 * Each stabilizer or other series with a threshold has a lane of its own, and the others share one. The scale suits all the
 * waveforms.
 */
export function lanesOf(waveforms) {
  const all = waveforms.at(-1).series.map((series, row) => ({ ...series, row }));
  const own = all.filter(series => corrects() || series.threshold !== null), shared = all.filter(series => !own.includes(series));
  const range = rangeOf(own.flatMap(({ row }) => waveforms.flatMap(waveform => waveform.series[row]?.values ?? [])), own);
  const lanes = own.map(series => ({
    series: [series], title: series.name, threshold: series.threshold,
    ...(isProbability(series) ? probabilityRangeOf(series) : range),
  }));
  return shared.length ? [...lanes, { series: shared, title: "Probability", threshold: null, ...ZERO_TO_ONE }] : lanes;
}

// The range moves in steps, so that the axis stands still, and a few wild values of a faulty shot do not flatten the rest.
function rangeOf(values, series) {
  const sorted = Float32Array.from(values.filter(Number.isFinite)).sort();
  const thresholds = series.map(({ threshold }) => threshold);
  const usual = Math.max(sorted.map(Math.abs).sort()[sorted.length >> 1] ?? 1, ...thresholds.map(Math.abs), 1e-3);
  const step = 10 ** Math.floor(Math.log10(2 * usual)) / 4;
  const outward = size => Math.ceil(Math.min(size, 4 * usual) / step + 0.2) * step;
  return {
    low: -outward(Math.max(-(sorted[0] ?? 0), ...thresholds.map(threshold => usual / 2 - threshold), 0)),
    high: outward(Math.max(sorted.at(-1) ?? 0, usual)),
  };
}
