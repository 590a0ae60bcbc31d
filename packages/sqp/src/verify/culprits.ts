import type { Cause, DerivativeComparison } from '../events.js';
import type { Context } from '../problem/context.js';
import {
  entryColumn,
  entryCount,
  entryRow,
  entryValue,
  rowValue,
} from '../problem/derivatives/entries.js';
import type { Point } from '../problem/point.js';
import type { Structure } from '../problem/structure.js';
import type { Culprit } from '../result.js';
import { excess, maxNorm } from '../vectors.js';
import type { Failure } from './verdict.js';

const MOST_CULPRITS = 100;

export function variableName({ source }: Structure, j: number): string {
  return source.variableNames?.[j] ?? `x[${j}]`;
}

function rowName({ source }: Structure, i: number): string {
  return i < 0 ? 'the objective' : (source.rowNames?.[i] ?? `row ${i}`);
}

function entryName(structure: Structure, i: number, j: number): string {
  return `the derivative of ${rowName(structure, i)} by ${variableName(structure, j)}`;
}

function worstFirst(culprits: Culprit[]): Culprit[] {
  return culprits.sort((a, b) => Math.abs(b.value) - Math.abs(a.value)).slice(0, MOST_CULPRITS);
}

/** The rows that miss their bounds. `rows` is in the caller's units. */
export function violatedRows(
  { structure, settings, scaling }: Context,
  rows: Float64Array,
): Culprit[] {
  const { n, lower, upper } = structure;
  const culprits: Culprit[] = [];
  rows.forEach((activity, row) => {
    const value = excess(activity, lower[n + row], upper[n + row]);
    if (value * Math.max(1, scaling.factors[n + row]) <= settings.minorFeasibilityTolerance) return;
    culprits.push({ kind: 'violation', row, name: rowName(structure, row), value });
  });
  return worstFirst(culprits);
}

/** The variables that move most along a scaled direction. */
export function runningAlong({ structure, scaling }: Context, direction: Float64Array): Culprit[] {
  const rates = direction.slice(0, structure.n).map((rate, j) => rate / scaling.factors[j]);
  const fastest = maxNorm(rates, 0, rates.length);
  const culprits: Culprit[] = [];
  rates.forEach((rate, variable) => {
    if (Math.abs(rate) <= 1e-6 * fastest) return;
    culprits.push({
      kind: 'direction',
      variable,
      name: variableName(structure, variable),
      value: rate / fastest,
    });
  });
  return worstFirst(culprits);
}

/** An undefined ending, with the functions that had no value or else the derivatives. */
export function undefinedAt({ structure }: Context, point: Point, cause: Cause): Failure {
  const culprits: Culprit[] = [];
  const hasObjective = structure.sign !== 0 && structure.objectiveVariables.length > 0;
  for (const row of [...(hasObjective ? [-1] : []), ...structure.nonlinearRows]) {
    const value = rowValue(point.given, row);
    if (!Number.isFinite(value))
      culprits.push({ kind: 'undefined', row, name: rowName(structure, row), value });
  }
  for (let entry = 0; point.evaluated && entry < entryCount(structure); entry++) {
    const value = entryValue(structure, point.given, entry);
    const row = entryRow(structure, entry);
    const variable = entryColumn(structure, entry);
    const fixed = structure.lower[variable] === structure.upper[variable];
    if (Number.isFinite(value) || fixed) continue;
    culprits.push({
      kind: 'undefined',
      row,
      variable,
      name: entryName(structure, row, variable),
      value,
    });
  }
  return {
    status: 'undefined',
    cause,
    culprits: culprits.slice(0, MOST_CULPRITS),
    at: point.x.slice(),
  };
}

/** An ending for the derivatives that disagree with their estimates, if any do. */
export function wrongDerivatives(
  structure: Structure,
  comparisons: DerivativeComparison[],
): Failure | undefined {
  const culprits = comparisons
    .filter(({ agrees }) => !agrees)
    .sort((a, b) => b.relativeError - a.relativeError)
    .slice(0, MOST_CULPRITS)
    .map(
      ({ row, variable, given, estimate }): Culprit => ({
        kind: 'derivative',
        row,
        variable,
        name: entryName(structure, row, variable),
        value: given,
        estimate,
      }),
    );
  return culprits.length > 0 ? { status: 'wrong-derivatives', culprits } : undefined;
}
