// Draws the detector's series in lanes, one above the other, for the scrolling plot and for a single shot.

import { label } from "./format.js";

const MARGIN = { left: 62, right: 10, top: 20, bottom: 38 }, LANE_GAP = 14;
const DASHES = [[], [6, 3], [1.5, 2.5]];

export const isProbability = series => series.name.startsWith("P(");

/** Multiples of a round step, about so many of them to the span. */
export function ticks(from, to, span, wanted) {
  const rough = span / Math.max(1, wanted), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find(factor => factor * power >= rough) ?? 10), first = Math.ceil(from / step - 1e-9);
  const length = Math.min(100, Math.floor(to / step + 1e-9) - first + 1);
  return Array.from({ length }, (_, index) => (first + index) * step);
}

/** Each series with a threshold has a lane of its own, and the others share one. The scale suits all the traces. */
export function lanesOf(traces) {
  const all = traces.at(-1).series.map((series, row) => ({ ...series, row }));
  const shared = all.filter(series => series.threshold === null), own = all.filter(series => series.threshold !== null);
  const range = rangeOf(own.flatMap(({ row }) => traces.flatMap(trace => trace.series[row]?.values ?? [])), own);
  const lanes = own.map(series => ({
    series: [series], title: series.name, threshold: series.threshold,
    ...(isProbability(series) ? { log: true, low: Math.floor(Math.log10(series.threshold || 1e-6) - 0.5), high: 0.2 } : range),
  }));
  return shared.length ? [...lanes, { series: shared, title: "Probability", threshold: null, low: -0.05, high: 1.08 }] : lanes;
}

// It moves in steps, so that the axis stands still, and a few wild values of a faulty shot do not flatten the rest.
function rangeOf(values, series) {
  const sorted = Float32Array.from(values.filter(Number.isFinite)).sort(), thresholds = series.map(({ threshold }) => threshold);
  const usual = Math.max(sorted.map(Math.abs).sort()[sorted.length >> 1] ?? 1, ...thresholds.map(Math.abs), 1e-3);
  const step = 10 ** Math.floor(Math.log10(2 * usual)) / 4, outward = size => Math.ceil(Math.min(size, 4 * usual) / step + 0.2) * step;
  return {
    low: -outward(Math.max(-(sorted[0] ?? 0), ...thresholds.map(threshold => usual / 2 - threshold), 0)),
    high: outward(Math.max(sorted.at(-1) ?? 0, usual)),
  };
}

export class Plot {
  /** Clears the canvas, and fits it to its size on the screen, with so many pixels of extra room at the top. */
  constructor(canvas, headroom = 0) {
    const ratio = devicePixelRatio, style = getComputedStyle(canvas), { clientWidth: width, clientHeight: height } = canvas;
    if (canvas.width !== Math.round(width * ratio) || canvas.height !== Math.round(height * ratio)) {
      [canvas.width, canvas.height] = [Math.round(width * ratio), Math.round(height * ratio)];
    }
    this.colour = name => style.getPropertyValue(`--${name}`);
    this.pen = canvas.getContext("2d");
    this.pen.reset();
    this.pen.scale(ratio, ratio);
    this.pen.font = `12px ${style.fontFamily}`;
    this.pen.textBaseline = "middle";
    this.pen.lineJoin = "round";
    [this.left, this.right] = [MARGIN.left, width - MARGIN.right];
    [this.top, this.bottom] = [MARGIN.top + headroom, height - MARGIN.bottom];
    this.width = this.right - this.left;
  }

  /** Says something in place of a plot. */
  notice(text) {
    this.text(text, (this.right + MARGIN.right) / 2, (this.top + this.bottom) / 2);
  }

  /** Draws the axes and the thresholds. */
  frame(lanes, timeTitle) {
    const height = (this.bottom - this.top - LANE_GAP * (lanes.length - 1)) / lanes.length;
    this.lanes = lanes.map((lane, index) => {
      const top = this.top + index * (height + LANE_GAP), bottom = top + height;
      const place = level => bottom - height * Math.min(50, Math.max(-50, (level - lane.low) / (lane.high - lane.low)));
      return { ...lane, top, bottom, place, y: value => place(lane.log ? Math.log10(Math.max(value, 1e-45)) : value) };
    });
    this.lanes.forEach(lane => this.#axis(lane));
    this.text(timeTitle, (this.left + this.right) / 2, this.bottom + 28);
  }

  /** Draws a trace's series, with its point number n at x(n). Stretches without a number are shaded. */
  curves(trace, x) {
    const { pen } = this;
    for (const lane of this.lanes) {
      const area = new Path2D();
      area.rect(this.left, lane.top, this.width, lane.bottom - lane.top);
      pen.save();
      pen.clip(area);
      lane.series.forEach(({ row }, index) => {
        let joined = false;
        pen.beginPath();
        pen.fillStyle = this.colour("rule");
        trace.series[row]?.values.forEach((value, point) => {
          if (!Number.isFinite(value)) pen.fillRect(x(point), lane.top, Math.ceil(x(point + 1) - x(point)), lane.bottom - lane.top);
          else if (joined) pen.lineTo(x(point), lane.y(value));
          else pen.moveTo(x(point), lane.y(value));
          joined = Number.isFinite(value);
        });
        this.#stroke(`line-${index % 3 + 1}`, 1.5, DASHES[index % 3]);
      });
      pen.restore();
    }
  }

  /** A line through all lanes, under a flag. Each row that has a number in `crossings` is ringed at that value. */
  mark(x, text, crossings = []) {
    if (x < this.left || x > this.right) return;
    const { pen } = this, width = pen.measureText(text).width, flipped = x + width + 10 > this.right;
    this.line([x, this.top - 4, x, this.bottom], "warn", 1.5);
    this.#backing(flipped ? x - width - 9 : x - 4, this.top - 10, width + 13);
    this.text("▼", x, this.top - 9, "center", "warn");
    this.text(text, x + (flipped ? -9 : 9), this.top - 10, flipped ? "right" : "left", "warn");
    for (const lane of this.lanes.filter(({ series }) => Number.isFinite(crossings[series[0].row]))) {
      pen.beginPath();
      pen.arc(x, Math.min(lane.bottom, lane.y(crossings[lane.series[0].row])), 5, 0, 2 * Math.PI);
      this.#stroke("warn", 2, []);
    }
  }

  timeTick(x, value) {
    if (x < this.left || x > this.right) return;
    this.line([x, this.bottom, x, this.bottom + 4], "faint");
    this.text(label(value), x, this.bottom + 13);
  }

  /** Names the thresholds and the lines that share a lane. Last, so that no curve hides it. */
  legend() {
    for (const lane of this.lanes) {
      if (lane.threshold !== null) {
        this.note(`threshold ${label(Number(lane.threshold.toPrecision(3)))}`, lane, "warn");
        continue;
      }
      lane.series.forEach(({ name }, index) => {
        const x = this.left + 6 + 68 * index, y = lane.top + 18;
        this.#backing(x, y, 62);
        this.line([x, y, x + 24, y], `line-${index % 3 + 1}`, 1.5, DASHES[index % 3]);
        this.text(name, x + 29, y, "left", "ink");
      });
    }
  }

  /** A few words in a lane's lower left corner. */
  note(text, lane, colour) {
    const y = lane.bottom - 9;
    this.#backing(this.left + 6, y, this.pen.measureText(text).width);
    this.text(text, this.left + 6, y, "left", colour);
  }

  line([fromX, fromY, toX, toY], colour, width = 1, dashes = []) {
    this.pen.beginPath();
    this.pen.moveTo(fromX, fromY);
    this.pen.lineTo(toX, toY);
    this.#stroke(colour, width, dashes);
  }

  text(text, x, y, align = "center", colour = "faint") {
    Object.assign(this.pen, { textAlign: align, fillStyle: this.colour(colour) });
    this.pen.fillText(text, x, y);
  }

  #axis(lane) {
    const { pen, left, right } = this, wanted = Math.min(5, (lane.bottom - lane.top) / 18);
    pen.fillStyle = this.colour("shade");
    pen.fillRect(left, lane.top, this.width, lane.bottom - lane.top);
    for (const level of ticks(lane.low, lane.high, lane.high - lane.low, lane.log ? Math.min(4, lane.high - lane.low) : wanted)) {
      const y = Math.round(lane.place(level)) + 0.5;
      this.line([left - 4, y, right, y], "rule");
      this.text(lane.log && level < -3 ? `1e${label(level)}` : label(lane.log ? 10 ** level : level), left - 7, y, "right");
    }
    if (lane.threshold !== null) {
      const y = Math.round(lane.y(lane.threshold)) + 0.5;
      pen.fillStyle = this.colour("warn-shade");
      pen.fillRect(left, y, this.width, lane.bottom - y);
      this.line([left, y, right, y], "warn", 1, [5, 4]);
    }
    pen.save();
    pen.translate(10, (lane.top + lane.bottom) / 2);
    pen.rotate(-Math.PI / 2);
    this.text(lane.series.every(isProbability) ? lane.title : `${lane.title} (norm.)`, 0, 0, "center", "ink");
    pen.restore();
  }

  #backing(x, y, width) {
    Object.assign(this.pen, { fillStyle: this.colour("panel"), globalAlpha: 0.8 });
    this.pen.fillRect(x - 3, y - 7, width + 6, 14);
    this.pen.globalAlpha = 1;
  }

  #stroke(colour, width, dashes) {
    Object.assign(this.pen, { strokeStyle: this.colour(colour), lineWidth: width });
    this.pen.setLineDash(dashes);
    this.pen.stroke();
  }
}
