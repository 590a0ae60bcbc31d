import { type Result, State } from '@superbasic/sqp';

/** Of each table. */
const MOST_LINES = 20;

/** A variable or a constraint. */
export interface Line {
  readonly name: string;
  value(): number;
}

const shown = (value: number) => String(Number(value.toPrecision(6)));

/** The ending, the objective, and tables of the first variables and constraints. */
export function summaryOf(
  result: Result,
  variables: readonly Line[],
  rows: readonly Line[],
): string {
  return [
    `${result.message}\nObjective: ${shown(result.objective)}`,
    table('Variable', variables, result.states, result.boundMultipliers),
    table('Constraint', rows, result.rowStates, result.multipliers),
  ]
    .filter((part) => part !== '')
    .join('\n\n');
}

function table(
  kind: string,
  lines: readonly Line[],
  states: Uint8Array,
  multipliers: Float64Array,
) {
  if (states.length === 0) return '';
  const cells = [[kind, 'Value', 'Multiplier']];
  states.subarray(0, MOST_LINES).forEach((state, k) => {
    const isHeld = state === State.atLower || state === State.atUpper || multipliers[k] !== 0;
    cells.push([lines[k].name, shown(lines[k].value()), isHeld ? shown(multipliers[k]) : '']);
  });
  const widths = [0, 1, 2].map((column) => Math.max(...cells.map((row) => row[column].length)));
  const text = cells.map(([name, value, multiplier]) =>
    `${name.padEnd(widths[0])}  ${value.padStart(widths[1])}  ${multiplier.padStart(widths[2])}`.trimEnd(),
  );
  if (states.length > MOST_LINES) text.push(`... and ${states.length - MOST_LINES} more`);
  return text.join('\n');
}
