// biome-ignore-all lint/complexity/noArguments: the count of a call's arguments is checked
import { InputError } from '@superbasic/sparse-la';
import { checkCount } from '../routines/argument-count.js';
import { type Completion, Failure, perform } from '../routines/failure.js';
import { IFAIL } from '../unconfirmed.js';
import {
  callbackUnit,
  connect,
  isUnitNumber,
  type Mode,
  messageUnits,
  type Unit,
  unitAt,
  withNamedFailures,
} from './table.js';

const UNIT_RANGE = 'a whole number, 0 or more';

/**
 * Connects a unit without a file. Text or bytes are there to be read. A callback gets each record
 * that is written, and each basis file in one piece, without the last line end.
 */
export function bindUnit(
  unit: number,
  target: string | Uint8Array | ((record: string) => void),
): void {
  if (!isUnitNumber(unit)) throw new InputError('unit', `is ${unit}, but must be ${UNIT_RANGE}`);
  if (typeof target === 'function') connect(unit, callbackUnit(target));
  else if (typeof target === 'string' || target instanceof Uint8Array)
    connect(unit, { read: () => target });
  else throw new InputError('target', 'must be a string, a Uint8Array or a function');
}

function messageUnit(
  kind: keyof typeof messageUnits,
  name: string,
  iflag: number,
  unit?: number,
): number {
  if (iflag !== 0 && iflag !== 1) throw new InputError('IFLAG', `is ${iflag}, but must be 0 or 1`);
  if (iflag === 1) {
    if (!Number.isInteger(unit))
      throw new InputError(name, `is ${unit}, but must be a whole number`);
    messageUnits[kind] = unit as number;
  }
  return messageUnits[kind];
}

/** Returns the unit for error messages or, with `iflag` 1, sets it. A negative unit silences them. */
export function x04aaf(iflag: number, nerr?: number): { nerr: number } {
  checkCount('X04AAF', arguments.length);
  return { nerr: messageUnit('error', 'NERR', iflag, nerr) };
}

/** The same for advisory messages: the notes that have no print or summary file to go to. */
export function x04abf(iflag: number, nadv?: number): { nadv: number } {
  checkCount('X04ABF', arguments.length);
  return { nadv: messageUnit('advisory', 'NADV', iflag, nadv) };
}

const MODES: readonly Mode[] = ['read', 'write', 'append'];

/** X04ACF, with the platform's way to open a file. That returns nothing to keep the unit as it is. */
export function openUnit(
  open: (file: string, mode: Mode) => Unit | undefined,
  iounit: number,
  file: string,
  mode: number,
  ifail: number,
): Completion {
  return perform('X04ACF', ifail, {}, () => {
    if (typeof mode !== 'number' || !MODES[mode]) {
      throw new Failure(
        IFAIL.x04acf.badMode,
        `On entry, MODE = ${mode}, but it must be 0, 1 or 2.`,
      );
    }
    const refusal = (cause: string) =>
      new Failure(
        IFAIL.x04acf.byMode[mode],
        `FILE "${file}" cannot be opened to ${MODES[mode]}: ${cause}.`,
      );
    if (!isUnitNumber(iounit)) throw refusal(`IOUNIT = ${iounit}, but it must be ${UNIT_RANGE}`);
    if (typeof file !== 'string' || file.trim() === '') throw refusal('it is not a file name');
    try {
      const unit = open(file.trimEnd(), MODES[mode]);
      if (unit) connect(iounit, withNamedFailures(unit, iounit, `"${file.trimEnd()}"`));
    } catch (error) {
      throw refusal((error as Error).message);
    }
    return {};
  });
}

/**
 * Where there are no files, this accepts a unit that `bindUnit` has connected in the right
 * direction, so that a ported program keeps its call. `mode` is 0 to read, 1 to write, 2 to append.
 */
export function x04acf(iounit: number, file: string, mode: number, ifail: number): Completion {
  checkCount('X04ACF', arguments.length);
  const keep = (_: string, wanted: Mode) => {
    if (unitAt(iounit)?.[wanted === 'read' ? 'read' : 'write']) return undefined;
    const target = wanted === 'read' ? 'text' : 'callback';
    throw new Error(`there are no files here. Call bindUnit(${iounit}, ${target}) first`);
  };
  return openUnit(keep, iounit, file, mode, ifail);
}

/** Closes a unit. As in Fortran, one that is not open may be closed. */
export function x04adf(iounit: number, ifail: number): Completion {
  checkCount('X04ADF', arguments.length);
  return perform('X04ADF', ifail, {}, () => {
    try {
      if (!isUnitNumber(iounit)) throw new Error(`IOUNIT must be ${UNIT_RANGE}`);
      connect(iounit);
    } catch (error) {
      throw new Failure(
        IFAIL.x04adf.notClosed,
        `Unit ${iounit} cannot be closed: ${(error as Error).message}.`,
      );
    }
    return {};
  });
}

/** Writes one record without its trailing blanks. A negative unit takes nothing. */
export function x04baf(nout: number, rec: string): void {
  checkCount('X04BAF', arguments.length);
  if (typeof rec !== 'string') throw new InputError('REC', 'must be a string');
  if (nout < 0) return;
  const write = unitAt(nout)?.write;
  if (!write) throw new InputError('NOUT', `is ${nout}, but that unit is not open for writing`);
  write(rec.trimEnd() || ' ');
}
