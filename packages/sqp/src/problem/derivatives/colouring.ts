import { type CscMatrix, transpose } from '@superbasic/sparse-la';
import { bytes, fromPattern, integers } from '@superbasic/sparse-la/internal';
import type { Structure } from '../structure.js';
import { entryColumn, entryCount, entryRow } from './entries.js';

/** Variables that one call can perturb together, and the entries that the call reveals. */
export interface Group {
  readonly variables: number[];
  readonly entries: number[];
}

/**
 * Groups the variables of the `wanted` entries so that no row with a wanted entry depends on two
 * of a group (Curtis, Powell and Reid). Fixed variables cannot be perturbed, and are left out.
 */
export function colourColumns(structure: Structure, wanted: Uint8Array): Group[] {
  const { n, m, lower, upper } = structure;
  const rowMatters = bytes(m + 1);
  const columnMatters = bytes(n);
  for (let entry = 0; entry < wanted.length; entry++) {
    const j = entryColumn(structure, entry);
    if (!wanted[entry] || lower[j] === upper[j]) continue;
    rowMatters[entryRow(structure, entry) + 1] = 1;
    columnMatters[j] = 1;
  }
  const colours = greedyColours(conflicts(structure, rowMatters, columnMatters));

  const groups: Group[] = [];
  for (let j = 0; j < n; j++) {
    if (!columnMatters[j]) continue;
    groups[colours[j]] ??= { variables: [], entries: [] };
    groups[colours[j]].variables.push(j);
  }
  for (let entry = 0; entry < wanted.length; entry++) {
    const j = entryColumn(structure, entry);
    if (wanted[entry] && columnMatters[j]) groups[colours[j]].entries.push(entry);
  }
  return groups;
}

/** The pattern within the rows and columns that matter. The objective is its row 0. */
function conflicts(
  structure: Structure,
  rowMatters: Uint8Array,
  columnMatters: Uint8Array,
): CscMatrix {
  const rows: number[] = [];
  const columns: number[] = [];
  for (let entry = 0; entry < entryCount(structure); entry++) {
    const i = entryRow(structure, entry) + 1;
    const j = entryColumn(structure, entry);
    if (!rowMatters[i] || !columnMatters[j]) continue;
    rows.push(i);
    columns.push(j);
  }
  return fromPattern(structure.m + 1, structure.n, { rows, columns }).matrix;
}

/** Gives each column the lowest colour that no earlier column in any of its rows has. */
function greedyColours(pattern: CscMatrix): Int32Array {
  const { columns, columnStart, rowIndex } = pattern;
  const byRows = transpose(pattern);
  const colours = integers(columns);
  const barredFor = integers(columns + 1).fill(-1);
  let used = 0;
  for (let j = 0; j < columns; j++) {
    let barred = 0;
    for (let p = columnStart[j]; p < columnStart[j + 1] && barred < used; p++) {
      for (let q = byRows.columnStart[rowIndex[p]]; byRows.rowIndex[q] < j; q++) {
        const colour = colours[byRows.rowIndex[q]];
        if (barredFor[colour] !== j) barred++;
        barredFor[colour] = j;
      }
    }
    while (barredFor[colours[j]] === j) colours[j]++;
    used = Math.max(used, colours[j] + 1);
  }
  return colours;
}
