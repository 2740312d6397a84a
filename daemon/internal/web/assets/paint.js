/** @import {Gantt} from "./gantt.js" */
/** @import {Operation} from "./types.js" */

/** Where things are on the canvas, in CSS pixels. @param {Gantt} chart */
export function layout({ canvas, rows }) {
  const longest = rows.reduce((most, [machine]) => Math.max(most, machine.length), 0);
  const rowHeight = rows.length > 24 ? 18 : rows.length > 12 ? 26 : 38;
  const top = 24;
  return { left: Math.min(16 + 7 * longest, 170, canvas.clientWidth / 3), right: canvas.clientWidth, top, rowHeight, bottom: top + rows.length * rowHeight };
}

/** @param {Gantt} chart */
export function paint(chart) {
  const { canvas, from, to } = chart;
  const { left, right, top, bottom, rowHeight } = layout(chart);
  canvas.style.height = `${bottom}px`;
  [canvas.width, canvas.height] = [right * devicePixelRatio, bottom * devicePixelRatio];
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const style = getComputedStyle(canvas);
  const [line, soft, text, setup, late] = ["line", "soft", "text", "setup", "bad"].map((name) => style.getPropertyValue(`--${name}`));
  const x = (/** @type {number} */ time) => left + ((time - from) / (to - from)) * (right - left);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `12px ${style.fontFamily}`;
  pen.textBaseline = "middle";

  for (const { time, label } of chart.axis.ticks(from, to, (right - left) / 120)) {
    pen.fillStyle = line;
    pen.fillRect(Math.round(x(time)), 4, 1, bottom);
    pen.fillStyle = soft;
    if (x(time) + 5 + pen.measureText(label).width < right) pen.fillText(label, x(time) + 5, 11);
  }
  chart.rows.forEach(([machine, operations], i) => {
    const y = top + i * rowHeight;
    pen.globalAlpha = 1;
    pen.fillStyle = line;
    pen.fillRect(0, y, right, 1);
    pen.fillStyle = text;
    pen.fillText(shortened(pen, machine, left - 8), 0, y + rowHeight / 2 + 1);
    /** @type {(start: number, end: number, colour: string, above: number, height: number) => [number, number]} */
    const bar = (start, end, colour, above, height) => {
      const [begins, ends] = [Math.max(left, x(start)), Math.min(right, x(end))];
      const width = ends - begins > 4 ? ends - begins - 1 : Math.max(ends - begins, 0.5);
      pen.fillStyle = colour;
      if (ends >= begins) pen.fillRect(begins, y + above, width, height);
      return [begins, width];
    };
    const inset = Math.round(rowHeight / 6);
    const stops = (chart.stops.get(machine) ?? []).filter(([begins, ends]) => ends > from && begins < to);
    for (const [begins, ends] of stops) bar(begins, ends, line, 1, rowHeight - 1);
    for (const run of runs(operations, (to - from) / (right - left), from, to).flatMap((whole) => between(stops, whole))) {
      const colour = chart.colours.get(run.product) ?? soft;
      pen.globalAlpha = chart.order && chart.order !== run.order ? 0.3 : 1;
      if (run.setup > 0) bar(run.start - run.setup, run.start, setup, rowHeight * 0.4, rowHeight * 0.2 + 1);
      if (chart.late.has(run.order)) bar(run.start, run.end, late, rowHeight - inset + 2, Math.min(3, inset - 1));
      const [begins, width] = bar(run.start, run.end, colour, inset, rowHeight - 2 * inset + 1);
      if (width > 16 && pen.measureText(run.order).width + 6 <= width) {
        pen.fillStyle = isDark(colour) ? "#fff" : "#111";
        pen.fillText(run.order, begins + 3, y + rowHeight / 2 + 1);
      }
    }
  });
}

/**
 * The operations in view. Those of one order that touch and are too narrow to tell apart become one bar.
 * @param {Operation[]} operations @param {number} pixel its length of time @param {number} from @param {number} to
 * @returns {Operation[]}
 */
function runs(operations, pixel, from, to) {
  /** @type {Operation[]} */
  const merged = [];
  for (const o of operations) {
    if (o.end < from || o.start - o.setup > to) continue;
    const last = merged[merged.length - 1];
    if (last?.order === o.order && o.start - last.end < 2 * pixel && o.end - o.start < 12 * pixel) last.end = o.end;
    else merged.push({ ...o });
  }
  return merged;
}

/** Cuts a bar where its machine stops. @param {[number, number][]} stops @param {Operation} run @returns {Operation[]} */
function between(stops, run) {
  const parts = [run];
  for (const [from, to] of stops) {
    if (from >= run.end) break;
    if (from <= run.start) continue;
    parts[parts.length - 1] = { ...parts[parts.length - 1], end: from };
    parts.push({ ...run, setup: 0, start: Math.min(to, run.end) });
  }
  return parts;
}

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} width @returns {string} */
function shortened(pen, text, width) {
  let short = text;
  for (let n = Math.min(text.length, 40); n > 0 && pen.measureText(short).width > width; n--) short = `${text.slice(0, n)}…`;
  return short;
}

/** @param {string} colour as #rrggbb @returns {boolean} */
function isDark(colour) {
  const [r, g, b] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.299 * r + 0.587 * g + 0.114 * b < 140;
}
