/** @import {Operation, Result, Schedule, Stops} from "./types.js" */
import { Axis } from "./axis.js";
import { byId, fill, html, legendEntry } from "./dom.js";
import { number, palette } from "./format.js";
import { layout, paint } from "./paint.js";

/** A schedule's chart: what it shows, and how it answers the mouse and the keys. */
export class Gantt {
  /** @type {[machine: string, operations: Operation[]][]} */
  rows = [];
  /** @type {Map<string, string>} by product */
  colours = new Map();
  /** @type {Set<string>} */
  late = new Set();
  /** @type {Map<string, Stops[string]>} by machine */
  stops = new Map();
  axis = new Axis({ start: null, time_unit: "min" });
  /** The whole schedule, and the part of it in view. */
  first = 0;
  last = 1;
  from = 0;
  to = 1;
  /** The order under the mouse. */
  order = "";

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    new ResizeObserver(() => this.draw()).observe(/** @type {Element} */ (canvas.parentElement));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
    canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
    canvas.addEventListener("pointermove", (event) => (event.buttons ? this.pan(-event.movementX) : this.hover(event)));
    canvas.addEventListener("pointerleave", () => this.point(undefined));
    canvas.addEventListener("dblclick", (event) => this.zoom(3, this.timeAt(event.offsetX)));
    canvas.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / 250), this.timeAt(event.offsetX));
    }, { passive: false });
    canvas.addEventListener("keydown", ({ key }) => {
      if (key === "+" || key === "-") this.zoom(key === "+" ? 2 : 1 / 2);
      if (key === "ArrowLeft" || key === "ArrowRight") this.pan(key === "ArrowLeft" ? -80 : 80);
    });
  }

  /** @param {Result} result @param {Schedule} schedule @param {Stops} stops */
  show(result, schedule, stops) {
    this.stops = new Map(Object.entries(stops));
    /** @type {Map<string, Operation[]>} */
    const rows = new Map();
    [this.first, this.last] = [Infinity, -Infinity];
    for (const operation of schedule.operations) {
      if (!rows.has(operation.machine)) rows.set(operation.machine, []);
      if (operation.end > operation.start) rows.get(operation.machine)?.push(operation);
      this.first = Math.min(this.first, operation.start - operation.setup);
      this.last = Math.max(this.last, operation.end);
    }
    const products = [...new Set(schedule.operations.map((operation) => operation.product))].sort(new Intl.Collator(undefined, { numeric: true }).compare);
    this.colours = new Map(products.map((product, i) => [product, palette[i % palette.length]]));
    [this.rows, this.late, this.axis] = [[...rows], new Set(schedule.late), new Axis(result)];
    fill("legend",
      ...(products.length > palette.length
        ? [html("li", {}, `${number(products.length)} products share ${palette.length} colours: point at a bar to see which it is.`)]
        : [...this.colours].map(([product, colour]) => legendEntry(colour, product))),
      this.stops.size > 0 && legendEntry("var(--line)", "Not working"),
      schedule.operations.some((operation) => operation.setup > 0) && legendEntry("linear-gradient(transparent 30%, var(--setup) 30% 70%, transparent 70%)", "Changeover"),
      this.late.size > 0 && legendEntry("linear-gradient(transparent 70%, var(--bad) 70%)", "Late order"));
    this.zoom(0);
  }

  /** @param {number} factor 0 shows everything @param {number} [around] the time that stays in its place */
  zoom(factor, around = (this.from + this.to) / 2) {
    const whole = this.last - this.first || 1;
    const span = Math.min(whole, Math.max((this.to - this.from) / factor, whole / 1e5));
    this.view(around - ((around - this.from) * span) / (this.to - this.from), span);
  }

  /** @param {number} pixels */
  pan(pixels) {
    this.view(this.from + this.timeAt(pixels) - this.timeAt(0), this.to - this.from);
  }

  /** @param {number} from @param {number} span */
  view(from, span) {
    this.from = Math.max(this.first, Math.min(from, this.last - span));
    this.to = this.from + span;
    this.point(undefined);
    this.draw();
  }

  /** @param {number} x @returns {number} */
  timeAt(x) {
    const { left, right } = layout(this);
    return this.from + ((x - left) / (right - left)) * (this.to - this.from);
  }

  /** @param {PointerEvent} event */
  hover(event) {
    const { left, top, rowHeight } = layout(this);
    const [time, slack] = [this.timeAt(event.offsetX), this.timeAt(2) - this.timeAt(0)];
    const operations = event.offsetX < left ? [] : this.rows[Math.floor((event.offsetY - top) / rowHeight)]?.[1] ?? [];
    const within = (/** @type {number} */ margin) => operations.find((o) => o.start - o.setup - margin <= time && time < o.end + margin);
    this.point(within(0) ?? within(slack));
    const tooltip = byId("tooltip");
    tooltip.style.left = `${Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 20)}px`;
    tooltip.style.top = `${Math.min(event.clientY + 18, innerHeight - tooltip.offsetHeight - 8)}px`;
  }

  /** Shows an operation's details, and picks its order out. @param {Operation | undefined} o */
  point(o) {
    byId("tooltip").hidden = !o;
    if (o) {
      const marks = [this.late.has(o.order) && "The order is late", o.running && "Already running", o.frozen && "Frozen"];
      fill("tooltip", html("b", {}, o.order === o.product ? o.order : `${o.order} · ${o.product}`), ...[
        `${o.machine}, step ${o.step}`,
        `Lot ${o.lot}, ${o.piece ? `piece ${o.piece}` : `quantity ${number(o.quantity)}`}`,
        this.axis.span(o.start, o.end),
        o.setup > 0 && `Changeover before it: ${number(o.setup)} ${this.axis.unit}`,
        ...marks,
      ].map((line) => line && html("p", {}, line)));
    }
    if (this.order !== (o?.order ?? "")) {
      this.order = o?.order ?? "";
      this.draw();
    }
  }

  draw() {
    if (this.canvas.clientWidth > 0) paint(this);
  }
}
