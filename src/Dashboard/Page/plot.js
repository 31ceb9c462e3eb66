// Draws the detector's series in lanes, one above the other, for the scrolling plot and for a single shot.

import { clamp, label } from "./format.js";
import { isProbability, ticks } from "./scales.js";

const MARGIN = { left: 62, right: 10, top: 20, bottom: 38 }, LANE_GAP = 14, LEAST_LANE_HEIGHT = 56;
const DASHES = [[], [6, 3], [1.5, 2.5]];

const lookOf = index => [`line-${index % DASHES.length + 1}`, 1.5, DASHES[index % DASHES.length]];
const titleOf = lane => (lane.series.every(isProbability) ? lane.title : `${lane.title} (norm.)`);
const powerOfTen = power => (power < -3 ? `1e${label(power)}` : label(10 ** power));

export class Plot {
  #titlesAbove = false;

  /** Clears the canvas, and fits it to the screen, with room for so many lanes and so many more pixels at the top. */
  constructor(canvas, { headroom = 0, lanes = 1 } = {}) {
    canvas.style.minHeight = `${MARGIN.top + headroom + MARGIN.bottom + lanes * (LEAST_LANE_HEIGHT + LANE_GAP)}px`;
    const ratio = devicePixelRatio;
    const style = getComputedStyle(canvas);
    const { clientWidth: width, clientHeight: height } = canvas;
    if (canvas.width !== Math.round(width * ratio) || canvas.height !== Math.round(height * ratio)) {
      canvas.width = Math.round(width * ratio);
      canvas.height = Math.round(height * ratio);
    }
    this.colour = name => style.getPropertyValue(`--${name}`);
    this.pen = canvas.getContext("2d");
    this.pen.reset();
    this.pen.scale(ratio, ratio);
    this.pen.font = `12px ${style.fontFamily}`;
    this.pen.textBaseline = "middle";
    this.pen.lineJoin = "round";
    this.left = MARGIN.left;
    this.right = width - MARGIN.right;
    this.top = MARGIN.top + headroom;
    this.bottom = height - MARGIN.bottom;
    this.width = this.right - this.left;
  }

  /** Says something in place of a plot. */
  notice(text) {
    this.text(text, (this.right + MARGIN.right) / 2, (this.top + this.bottom) / 2);
  }

  /** Draws the axes and the thresholds. Titles stand beside the lanes, or above them if any is too long for that. */
  frame(lanes, timeTitle) {
    const pitch = (this.bottom - this.top + LANE_GAP) / lanes.length;
    this.#titlesAbove = lanes.some(lane => this.pen.measureText(titleOf(lane)).width > pitch);
    const first = this.top + (this.#titlesAbove ? LANE_GAP : 0);
    const height = (this.bottom - first - LANE_GAP * (lanes.length - 1)) / lanes.length;
    this.lanes = lanes.map((lane, index) => {
      const top = first + index * (height + LANE_GAP), bottom = top + height;
      const place = level => bottom - height * clamp((level - lane.low) / (lane.high - lane.low), -50, 50);
      return { ...lane, top, bottom, place, y: value => place(lane.log ? Math.log10(Math.max(value, 1e-45)) : value) };
    });
    this.lanes.forEach(lane => this.#axis(lane));
    this.text(timeTitle, (this.left + this.right) / 2, this.bottom + 28);
  }

  /** Draws a waveform's series, with its point number n at x(n). Stretches without a number are shaded. */
  curves(waveform, x) {
    const { pen } = this;
    for (const lane of this.lanes) {
      const height = lane.bottom - lane.top;
      const area = new Path2D();
      area.rect(this.left, lane.top, this.width, height);
      pen.save();
      pen.clip(area);
      lane.series.forEach(({ row }, index) => {
        let joined = false;
        pen.beginPath();
        pen.fillStyle = this.colour("rule");
        waveform.series[row]?.values.forEach((value, point) => {
          if (!Number.isFinite(value)) pen.fillRect(x(point), lane.top, Math.ceil(x(point + 1) - x(point)), height);
          else if (joined) pen.lineTo(x(point), lane.y(value));
          else pen.moveTo(x(point), lane.y(value));
          joined = Number.isFinite(value);
        });
        this.#stroke(...lookOf(index));
      });
      pen.restore();
    }
  }

  /**
   * A line through all lanes, under a flag whose text starts there, or ends there if `flip` is set or the room is short.
   * Each row that has a number in `crossings` is ringed at that value.
   */
  mark(x, text, { crossings = [], flip = false, colour = "warn" } = {}) {
    if (x < this.left || x > this.right) return;
    const { pen } = this;
    const width = pen.measureText(text).width;
    const flipped = flip || x + width + 10 > this.right;
    this.line([x, this.top - 4, x, this.bottom], colour, 1.5);
    this.#backing(flipped ? x - width - 9 : x - 4, this.top - 10, width + 13);
    this.text("▼", x, this.top - 9, "center", colour);
    this.text(text, x + (flipped ? -9 : 9), this.top - 10, flipped ? "right" : "left", colour);
    for (const lane of this.lanes.filter(({ series }) => Number.isFinite(crossings[series[0].row]))) {
      pen.beginPath();
      pen.arc(x, Math.min(lane.bottom, lane.y(crossings[lane.series[0].row])), 5, 0, 2 * Math.PI);
      this.#stroke("warn", 2, []);
    }
  }

  /** Marks each correction at x(tick). Those too close for a flag each share the first one's. */
  corrections(outcomes, x) {
    const flags = [];
    for (const { tick, correction } of outcomes) {
      const at = x(Number(tick)), last = flags.at(-1);
      if (at < this.left || at > this.right) continue;
      this.line([at, this.top - 4, at, this.bottom], "ok", 1.5);
      if (last && at - last.at < this.pen.measureText(last.text).width + 18) last.text += ` ${correction}`;
      else flags.push({ at, text: correction });
    }
    flags.forEach(({ at, text }) => this.mark(at, text, { colour: "ok" }));
  }

  timeTick(x, value) {
    if (x < this.left || x > this.right) return;
    this.line([x, this.bottom, x, this.bottom + 4], "faint");
    this.text(label(value), x, this.bottom + 13);
  }

  /** Names the thresholds, the lines that share a lane, and the lanes from above. Last, so that no curve hides it. */
  legend() {
    for (const lane of this.lanes) {
      if (this.#titlesAbove) this.#label(titleOf(lane), 0, lane.top - 7, "ink");
      if (lane.series.length > 1) this.#nameLines(lane);
      if (lane.threshold !== null) this.note(`threshold ${label(Number(lane.threshold.toPrecision(3)))}`, lane, "warn");
    }
  }

  /** A few words after a lane's title if that is above it, and else in its lower left corner. */
  note(text, lane, colour) {
    if (this.#titlesAbove) this.#label(text, this.pen.measureText(titleOf(lane)).width + 14, lane.top - 7, colour);
    else this.#label(text, 0, lane.bottom - 9, colour);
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
    const { pen, left, right } = this;
    const span = lane.high - lane.low;
    const wanted = lane.log ? Math.min(4, span) : Math.min(5, (lane.bottom - lane.top) / 18);
    pen.fillStyle = this.colour("shade");
    pen.fillRect(left, lane.top, this.width, lane.bottom - lane.top);
    for (const level of ticks(lane.low, lane.high, span, wanted)) {
      const y = Math.round(lane.place(level)) + 0.5;
      this.line([left - 4, y, right, y], "rule");
      this.text(lane.log ? powerOfTen(level) : label(level), left - 7, y, "right");
    }
    if (lane.threshold !== null) {
      const y = Math.round(lane.y(lane.threshold)) + 0.5;
      pen.fillStyle = this.colour("warn-shade");
      pen.fillRect(left, y, this.width, lane.bottom - y);
      this.line([left, y, right, y], "warn", 1, [5, 4]);
    }
    if (this.#titlesAbove) return;
    pen.save();
    pen.translate(10, (lane.top + lane.bottom) / 2);
    pen.rotate(-Math.PI / 2);
    this.text(titleOf(lane), 0, 0, "center", "ink");
    pen.restore();
  }

  #nameLines(lane) {
    lane.series.forEach(({ name }, index) => {
      const x = this.left + 6 + 68 * index, y = lane.top + 18;
      this.#backing(x, y, 62);
      this.line([x, y, x + 24, y], ...lookOf(index));
      this.text(name, x + 29, y, "left", "ink");
    });
  }

  #label(text, indent, y, colour) {
    const x = this.left + 6 + indent;
    this.#backing(x, y, this.pen.measureText(text).width);
    this.text(text, x, y, "left", colour);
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
