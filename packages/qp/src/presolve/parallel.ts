import { integers, reals } from '@superbasic/sparse-la/internal';
import { scatter } from '../active/scatter.js';
import { fixColumn, transferBounds } from './bounds.js';
import type { EntryLists } from './linked-matrix.js';
import type { Model } from './model.js';
import { dropRow } from './rows.js';

/** Entries that agree this closely, after scaling, count as equal. */
const AGREEMENT = 1e-13;

/** Removes a row that is a multiple of another, and a column that a multiple of it makes needless. */
export function reduceParallel(model: Model): void {
  const { n, rows, columns } = model;
  forParallel(model, rows, columns, n, (row, other, ratio) => {
    if (transferBounds(model, row, n + row, -1, n + other, ratio, 0)) dropRow(model, row);
  });
  forParallel(model, columns, rows, 0, (column, other, ratio) => {
    if (!fixIfDominated(model, column, other, ratio))
      fixIfDominated(model, other, column, 1 / ratio);
  });
}

/** A unit of `column` does the work of `ratio` units of `other`, which may be cheaper and endless. */
function fixIfDominated(model: Model, column: number, other: number, ratio: number): boolean {
  const { cost, lower, upper } = model;
  const premium = cost[column] - ratio * cost[other];
  for (const atUpper of [false, true]) {
    const room = atUpper === ratio > 0 ? lower[other] : upper[other];
    const bound = atUpper ? upper[column] : lower[column];
    if ((atUpper ? premium > 0 : premium < 0) || Number.isFinite(room) || !Number.isFinite(bound))
      continue;
    fixColumn(model, column, atUpper);
    return true;
  }
  return false;
}

/** Visits lines that are `ratio` times an earlier one. Line k belongs to variable `offset + k`. */
function forParallel(
  model: Model,
  lines: EntryLists,
  across: EntryLists,
  offset: number,
  visit: (line: number, other: number, ratio: number) => void,
): void {
  const { value, removed } = model;
  /** The last line with each hash. A clash can only hide a pair. */
  const byHash = integers(8 << (31 - Math.clz32(lines.first.length | 1))).fill(-1);
  /** Each line's entry in the first place across, by which it is scaled. */
  const leader = reals(lines.first.length);
  const entries = reals(across.first.length);
  const agree = (line: number, other: number, ratio: number) => {
    if (lines.length[line] !== lines.length[other]) return false;
    let same = true;
    for (let e = lines.first[other]; e >= 0; e = lines.next[e])
      entries[across.owner[e]] = ratio * value[e];
    for (let e = lines.first[line]; e >= 0; e = lines.next[e]) {
      same &&= Math.abs(value[e] - entries[across.owner[e]]) <= AGREEMENT * Math.abs(value[e]);
    }
    for (let e = lines.first[other]; e >= 0; e = lines.next[e]) entries[across.owner[e]] = 0;
    return same;
  };

  for (let line = 0; line < leader.length; line++) {
    if (removed[offset + line] || lines.length[line] === 0) continue;
    let first = entries.length;
    let sum = 0;
    for (let e = lines.first[line]; e >= 0; e = lines.next[e]) {
      sum += value[e] * scatter(across.owner[e]);
      if (across.owner[e] > first) continue;
      first = across.owner[e];
      leader[line] = value[e];
    }
    const hash = ((sum / leader[line]) * 2 ** 24) & (byHash.length - 1);
    const other = byHash[hash];
    const ratio = other < 0 || removed[offset + other] ? 0 : leader[line] / leader[other];
    if (ratio !== 0 && agree(line, other, ratio)) visit(line, other, ratio);
    if (!removed[offset + line]) byHash[hash] = line;
  }
}
