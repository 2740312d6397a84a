/** @import {Score} from "./types.js" */

/** The workbook's colours, which colour-blind readers can tell apart. */
export const palette = ["#4477AA", "#FFB000", "#B8E6B0", "#882255", "#99DDFF", "#EE8866", "#332288", "#EEDD88", "#785EF0", "#A6761D", "#77AADD", "#6B4F1D"];

/** @param {number} value @returns {string} */
export const number = (value) => value.toLocaleString(undefined, { maximumFractionDigits: 2 });

/** @param {Score} score @returns {number} from 0 to 1 */
export const gapOf = (score) => (score.value === 0 ? 0 : (score.value - score.lower_bound) / score.value);

/** Rounds up, so that only a proved optimum reads 0. @param {number} gap @returns {string} */
export const percent = (gap) => `${number(Math.ceil(gap * 1000 - 1e-9) / 10 || 0)}%`;

/** @param {Score} score @returns {string} */
export const proof = (score) => (score.value === score.lower_bound ? "optimal" : `gap ${percent(gapOf(score))}`);

/** @param {Score} score @returns {string} */
export const scoreLine = (score) => `${score.objective} ${number(score.value)}, ${proof(score)}`;

/** @param {string | number} time @returns {string} */
export const dateTime = (time) =>
  new Date(time).toLocaleString(undefined, { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit", hourCycle: "h23" });

/** @param {number} seconds @returns {string} */
export function duration(seconds) {
  if (seconds < 60) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  if (minutes < 48 * 60) return `${Math.floor(minutes / 60)} h${minutes % 60 ? ` ${minutes % 60} min` : ""}`;
  return `${Math.round(minutes / 1440)} days`;
}

/** @param {string} time @returns {string} */
export function ago(time) {
  const seconds = (Date.now() - Date.parse(time)) / 1000;
  if (seconds < 60) return "just now";
  return seconds < 3600 ? `${duration(seconds)} ago` : dateTime(time);
}
