import { rowName, variableName } from '@superbasic/formats/internal';
import type { Outline, ProblemFile } from '../problem-file.js';
import type { Answer } from '../solving/answer.js';
import { aligned, counted, figures } from './table.js';

/** The most values that are listed without `--all`. */
const SHORT_LIST = 10;
const SHORT_POINT = 4;
const INDENT = '  ';

/** The result for a person to read. */
export function summary(file: ProblemFile, answer: Answer, all: boolean): string {
  const { outline } = file;
  const size = `${counted(outline.variables, 'variable')}, ${counted(outline.rows, 'row')}`;
  const facts = [
    ...(Number.isNaN(answer.objective) ? [] : [['objective', figures(answer.objective, 11)]]),
    ['size', size],
    ...(answer.starts === undefined ? [] : [['starts', String(answer.starts)]]),
    ['work', `${workDone(answer)}, ${figures(answer.seconds, 2)} s`],
  ];
  return [
    `${file.path}: ${answer.status}`,
    ...(answer.status === 'optimal' && !answer.minima ? [] : [INDENT + answer.message]),
    ...aligned(facts, INDENT),
    ...minimaTable(answer, all),
    ...variableTable(outline, answer, all),
    ...(all ? rowTable(outline, answer) : []),
  ].join('\n');
}

export function workDone({ iterations, minorIterations, evaluations }: Answer): string {
  if (evaluations === 0) return counted(minorIterations, 'iteration');
  return `${counted(iterations, 'iteration')}, ${counted(evaluations, 'evaluation')}`;
}

function minimaTable({ minima = [] }: Answer, all: boolean): string[] {
  const shown = all ? minima : minima.slice(0, SHORT_LIST);
  const rows = shown.map(({ objective, count, x }) => {
    const first = x.slice(0, SHORT_POINT).map((value) => figures(value, 5));
    const point = [...first, ...(x.length > SHORT_POINT ? ['...'] : [])].join(', ');
    return [figures(objective, 8), counted(count, 'time'), point];
  });
  const rest = `${INDENT}... and ${minima.length - shown.length} more (--all lists them)`;
  const table = titled(['local optimum', 'found', 'at'], rows);
  return shown.length < minima.length ? [...table, rest] : table;
}

export function variableTable(
  outline: Outline,
  { x }: Answer,
  all: boolean,
  remedy = '--all',
): string[] {
  const length = all ? x.length : Math.min(x.length, SHORT_LIST);
  const rows = Array.from({ length }, (_, j) => [variableName(outline, j), figures(x[j], 8)]);
  const rest = `${INDENT}... and ${x.length - length} more (${remedy} lists them)`;
  return [...titled(['variable', 'value'], rows), ...(length < x.length ? [rest] : [])];
}

export function rowTable(outline: Outline, { multipliers }: Answer): string[] {
  const rows = Array.from(multipliers, (value, i) => [rowName(outline, i), figures(value, 8)]);
  return titled(['row', 'multiplier'], rows);
}

function titled(head: string[], rows: string[][]): string[] {
  return rows.length > 0 ? ['', ...aligned([head, ...rows], INDENT)] : [];
}
