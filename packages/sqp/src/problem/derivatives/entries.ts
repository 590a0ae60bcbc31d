import { bytes } from '@superbasic/sparse-la/internal';
import { type Evaluation, UNTOUCHED } from '../statement.js';
import type { Structure } from '../structure.js';

// The first derivatives as one list of entries: the gradient's, for the objective variables, and
// then the Jacobian's. The objective is row -1.

export function entryCount({ objectiveVariables, jacobian }: Structure): number {
  return objectiveVariables.length + jacobian.rows.length;
}

export function entryRow({ objectiveVariables, jacobian }: Structure, entry: number): number {
  return entry < objectiveVariables.length ? -1 : jacobian.rows[entry - objectiveVariables.length];
}

export function entryColumn({ objectiveVariables, jacobian }: Structure, entry: number): number {
  const k = entry - objectiveVariables.length;
  return k < 0 ? objectiveVariables[entry] : jacobian.columns[k];
}

export function entryValue(
  { objectiveVariables }: Structure,
  given: Evaluation,
  entry: number,
): number {
  const k = entry - objectiveVariables.length;
  return k < 0 ? given.gradient[objectiveVariables[entry]] : given.jacobian[k];
}

export function setEntry(
  { objectiveVariables }: Structure,
  given: Evaluation,
  entry: number,
  value: number,
): void {
  const k = entry - objectiveVariables.length;
  if (k < 0) given.gradient[objectiveVariables[entry]] = value;
  else given.jacobian[k] = value;
}

export function rowValue(given: Evaluation, row: number): number {
  return row < 0 ? given.objective : given.constraints[row];
}

export function markUntouched(given: Evaluation, part: 'all' | 'jacobian' = 'all'): void {
  if (part === 'all') given.gradient.fill(UNTOUCHED);
  given.jacobian.fill(UNTOUCHED);
}

/** A flag for each entry that the caller left alone, or undefined if there is none. */
export function untouchedEntries(structure: Structure, given: Evaluation): Uint8Array | undefined {
  const count = entryCount(structure);
  let flags: Uint8Array | undefined;
  for (let entry = 0; entry < count; entry++) {
    if (entryValue(structure, given, entry) !== UNTOUCHED) continue;
    flags ??= bytes(count);
    flags[entry] = 1;
  }
  return flags;
}
