// One listed shot: its waveform, and what happened to it in words.

import { byId } from "./dom.js";
import { chance, clamp, count, percent, time, timeUnit } from "./format.js";
import { Plot } from "./plot.js";
import { lanesOf, ticks } from "./scales.js";
import { corrects, frameOf, isCorrection } from "./wording.js";

const LISTED_CORRECTIONS = 6;

export function reasonOf({ kind, syndrome, correction, cause }) {
  return [kind, syndrome ?? correction].filter(Boolean).join(" ") + (cause ? `: ${cause}` : "");
}

// Under the "track" policy, a series may already lie below its threshold when another one crosses.
function crossingsOf({ kind, syndrome }, { series, mark }) {
  const crossed = { C12: ["Z", "Y"].includes(syndrome), C34: ["X", "Y"].includes(syndrome), "P(code)": kind === "syndrome" };
  return series.map(({ name }, row) => (crossed[name] ? Number(mark.values?.[row]) : NaN));
}

export function drawShot({ outcome, waveform, course }) {
  const lanes = waveform ? lanesOf([waveform]) : [];
  const plot = new Plot(byId("waveform"), { lanes: lanes.length });
  if (!outcome) return plot.notice(`No shot has been ${corrects() ? "corrected or " : ""}terminated yet.`);
  if (!waveform) return plot.notice("The monitor sent no waveform of this shot.");

  const { first, stride, samplePeriod } = waveform;
  const tick = Number(outcome.tick);
  const span = stride * Math.max(waveform.series[0].values.length - 1, 8);

  // A verdict long after the waveform's end would squeeze it into a corner, so it is marked at the edge, with its time.
  const onAxis = tick >= first && tick <= first + 2 * span;
  const length = 1.03 * Math.max(span, onAxis ? tick - first : 0);
  const x = at => plot.left + plot.width * (at - first) / length;
  const [size, unit] = timeUnit(length * samplePeriod);
  const perTick = samplePeriod / size;
  const origin = onAxis && first > 10 * span ? tick : 0;
  const from = (first - origin) * perTick;
  const to = from + length * perTick;
  plot.frame(lanes, `Time ${origin ? "from the mark" : "in the shot"} (${unit})`);
  ticks(from, to, to - from, plot.width / 60).forEach(value => plot.timeTick(x(origin + value / perTick), value));
  plot.curves(waveform, point => x(first + point * stride));
  if (outcome.errorTick !== null && Number(outcome.errorTick) >= first) {
    const at = x(Number(outcome.errorTick));
    plot.line([at, plot.top, at, plot.bottom], "faint", 1, [2, 3]);
  }
  plot.corrections((course.length ? course : [outcome]).filter(isCorrection), x);
  const text = onAxis ? reasonOf(outcome) : `${reasonOf(outcome)} at ${time(tick * samplePeriod)}`;
  const crossings = crossingsOf(outcome, waveform);
  if (!isCorrection(outcome)) plot.mark(clamp(x(tick), plot.left, plot.right), text, { crossings });
  plot.legend();
}

function headline(outcome) {
  if (outcome.kind === "alarm") return `Alarm ${outcome.syndrome}`;
  return isCorrection(outcome) ? `Correction ${outcome.correction}` : `Terminated for ${reasonOf(outcome)}`;
}

// What else happened to a shot of a correcting code.
function describeCourse(outcome, course) {
  const names = course.filter(isCorrection).map(({ correction }) => correction);
  const verdict = outcome.isVerdict ? outcome : course.find(({ isVerdict }) => isVerdict);
  const shown = [...(names.length > LISTED_CORRECTIONS ? ["…"] : []), ...names.slice(-LISTED_CORRECTIONS)];
  return [
    names.length > (outcome.isVerdict ? 0 : 1) && `Its corrections: ${shown.join(", ")}.`,
    verdict && verdict !== outcome && (verdict.frame ? `Decoded, ${frameOf(verdict)}.` : `${headline(verdict)}.`),
    verdict && verdict.logicalError !== null && `Probability of a logical error: ${chance(verdict.logicalError)}.`,
  ];
}

export function describeShot({ outcome, course }, samplePeriod) {
  const at = tick => `tick ${count(BigInt(tick))}${samplePeriod ? ` (${time(tick * samplePeriod)})` : ""}`;
  return [
    `${headline(outcome)}${outcome.channel ? ` on ${outcome.channel}` : ""} at ${at(outcome.tick)}.`,
    outcome.kind === "alarm" && "The shot went on.",
    outcome.probability !== null && `Probability ${percent(outcome.probability)}.`,
    outcome.errorTick !== null && `The error is put at ${at(outcome.errorTick)}, the dotted line.`,
    outcome.latency !== null && `Latency ${time(outcome.latency)}.`,
    ...describeCourse(outcome, course),
    outcome.remedy,
  ].filter(Boolean).join(" ");
}
