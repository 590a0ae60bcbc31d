import type { Write } from '../print/format.js';
import { STANDARD_OUTPUT } from '../unconfirmed.js';

export type Mode = 'read' | 'write' | 'append';

/** What a unit number stands for. It is open for reading only if it cannot be written. */
export interface Unit {
  /** Its contents. Reading may stop once they are past `limit` bytes. */
  read?(limit: number): string | Uint8Array;
  write?: Write;
  /** Takes a whole basis file. */
  save?(text: string): void;
  /** Takes a whole listing, which follows what has been written since the unit was opened. */
  writeAll?(text: string): void;
  close?(): void;
  /** Where reading options has got to. */
  position?: { readonly source: string | Uint8Array; nextLine: number };
}

/** The package's only state outside its callers' arrays. */
const units = /* @__PURE__ */ new Map<number, Unit>();
export const messageUnits = { error: STANDARD_OUTPUT, advisory: STANDARD_OUTPUT };

export const isUnitNumber = (unit: unknown): unit is number =>
  Number.isInteger(unit) && (unit as number) >= 0;

export function callbackUnit(write: Write): Unit {
  return { write, save: (text) => write(text.replace(/\n$/, '')) };
}

/** The unit, with writers whose errors say which unit and file failed. They keep the system's code. */
export function withNamedFailures(unit: Unit, number: number, file: string): Unit {
  const named = (write: Write | undefined) =>
    write &&
    ((text: string) => {
      try {
        write(text);
      } catch (cause) {
        const { message, code } = cause as Error & { code?: string };
        const error = new Error(`Unit ${number} (${file}) cannot be written: ${message}`, {
          cause,
        });
        throw Object.assign(error, { code });
      }
    });
  return {
    ...unit,
    write: named(unit.write),
    save: named(unit.save),
    writeAll: named(unit.writeAll),
  };
}

/** Node's console hides a failed write, but leaves it on the stream. A closed pipe is no fault. */
function writeToConsole(line: string): void {
  console.log(line);
  const host = globalThis as { process?: { stdout?: { errored?: { code?: string } | null } } };
  const error = host.process?.stdout?.errored;
  if (error && error.code !== 'EPIPE') throw error;
}

export const consoleUnit = (): Unit =>
  withNamedFailures(callbackUnit(writeToConsole), STANDARD_OUTPUT, 'standard output');

/** Standard output is the console, unless something else has been put on its unit. */
export function unitAt(number: number): Unit | undefined {
  const unit = units.get(number);
  return unit ?? (number === STANDARD_OUTPUT ? consoleUnit() : undefined);
}

/** Closes what was on the unit, and puts something else there, or nothing. */
export function connect(number: number, unit?: Unit): void {
  const old = units.get(number);
  if (unit) units.set(number, unit);
  else units.delete(number);
  old?.close?.();
}
