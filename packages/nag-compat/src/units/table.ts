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

/** Standard output is the console, unless something else has been put on its unit. */
export function unitAt(number: number): Unit | undefined {
  const unit = units.get(number);
  return (
    unit ?? (number === STANDARD_OUTPUT ? callbackUnit((line) => console.log(line)) : undefined)
  );
}

/** Closes what was on the unit, and puts something else there, or nothing. */
export function connect(number: number, unit?: Unit): void {
  const old = units.get(number);
  if (unit) units.set(number, unit);
  else units.delete(number);
  old?.close?.();
}
