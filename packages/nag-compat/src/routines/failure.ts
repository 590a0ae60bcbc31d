import { InputError } from '@superbasic/sparse-la';
import { wrap } from '../print/format.js';
import { SOFT_FAILURE } from '../unconfirmed.js';
import { consoleUnit, messageUnits, unitAt } from '../units/table.js';

/** How a routine ended. */
export interface Completion {
  readonly ifail: number;
  /** Why, if `ifail` is not 0. */
  readonly message?: string;
}

/** Thrown where NAG's routine would halt the program: after a failure, with IFAIL 0 on entry. */
export class NagError extends Error {
  override readonly name = 'NagError';

  constructor(
    /** In capitals, such as `E04VHF`. */
    readonly routine: string,
    readonly ifail: number,
    explanation: string,
  ) {
    super(`${routine} failed with IFAIL = ${ifail}. ${explanation}`);
  }
}

/** Ends a routine with an IFAIL other than 0. `outputs` are its scalars, if it got that far. */
export class Failure {
  constructor(
    readonly ifail: number,
    readonly message: string,
    readonly outputs: object = {},
  ) {}
}

/** Runs the body of a routine, and deals with its failure as IFAIL on entry asks. */
export function perform<Outputs extends object>(
  routine: string,
  mode: number,
  unset: Outputs,
  body: () => Outputs,
): Outputs & Completion {
  if (mode !== 0 && mode !== -1 && mode !== 1) {
    throw new InputError('IFAIL', `is ${mode} on entry to ${routine}, but must be 0, -1 or 1`);
  }
  try {
    return { ...body(), ifail: 0 };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { ifail, message, outputs } = error;
    if (mode !== 1) {
      writeMessage(messageUnits.error, [
        ...wrap(message, ' ** ', 80),
        ` ** ABNORMAL EXIT from NAG Library routine ${routine}: IFAIL = ${ifail}`,
        ` ** ${mode === 0 ? 'NAG hard failure - execution terminated' : SOFT_FAILURE}`,
      ]);
    }
    if (mode === 0) throw new NagError(routine, ifail, message);
    return { ...unset, ...outputs, ifail, message };
  }
}

/** A message for a unit that is not open goes to the console, rather than being lost. */
export function writeMessage(unit: number, lines: readonly string[]): void {
  if (unit < 0) return;
  const write = unitAt(unit)?.write ?? consoleUnit().write;
  for (const line of lines) write?.(line);
}
