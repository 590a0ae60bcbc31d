// biome-ignore-all lint/complexity/noArguments: the count of a call's arguments is checked
import { type Numbers, OptionSet } from '../options/option-set.js';
import { type Write, wrap } from '../print/format.js';
import { IFAIL } from '../unconfirmed.js';
import { messageUnits, unitAt } from '../units/table.js';
import { checkCount } from './argument-count.js';
import { type Completion, Failure, perform, writeMessage } from './failure.js';

/** An array of strings that a routine may write to. */
export type Strings = { [index: number]: string; readonly length: number };

const LEAST_LENGTH = 600;
const LAST = LEAST_LENGTH - 1;
/** Marks in the last places. The first gives the version of the layout; the third needs a double. */
const MARKS = ['SUPERB 1', 20_040_007, 0.1] as const;

/** Initialises CW, IW and RW, which then hold the options. Each needs 600 elements or more. */
export function e04vgf(
  cw: Strings,
  lencw: number,
  iw: Numbers,
  leniw: number,
  rw: Numbers,
  lenrw: number,
  ifail: number,
): Completion {
  checkCount('E04VGF', arguments.length);
  return perform('E04VGF', ifail, {}, () => {
    checkLengths(cw, lencw, iw, leniw, rw, lenrw);
    [cw[LAST], iw[LAST], rw[LAST]] = MARKS;
    const unfit = unmarked(cw, iw, rw);
    if (unfit) {
      const wanted = { CW: 'strings', IW: '32-bit integers', RW: 'doubles' }[unfit];
      throw new Failure(IFAIL.notInitialised, `On entry, ${unfit} cannot hold ${wanted}.`);
    }
    new OptionSet(iw, rw).reset();
    return {};
  });
}

export function checkLengths(
  cw: Strings,
  lencw: number,
  iw: Numbers,
  leniw: number,
  rw: Numbers,
  lenrw: number,
): void {
  const check = (name: string, array: ArrayLike<unknown>, length: number) => {
    const refuse = (fault: string) =>
      new Failure(IFAIL.notInitialised, `On entry, LEN${name} = ${length}, but ${fault}.`);
    if (!Number.isInteger(length) || length < LEAST_LENGTH)
      throw refuse(`it must be at least ${LEAST_LENGTH}`);
    if (typeof array !== 'object' || !(array?.length >= length))
      throw refuse(`${name} is not an array of that length`);
  };
  check('CW', cw, lencw);
  check('IW', iw, leniw);
  check('RW', rw, lenrw);
}

const unmarked = (...arrays: [Strings, Numbers, Numbers]) =>
  (['CW', 'IW', 'RW'] as const).find((_, k) => arrays[k]?.[LAST] !== MARKS[k]);

/** The options in a caller's arrays, and the logs that they name. */
export class Session {
  readonly options: OptionSet;

  constructor(cw: Strings, iw: Numbers, rw: Numbers) {
    const name = unmarked(cw, iw, rw);
    if (name) {
      throw new Failure(
        IFAIL.notInitialised,
        `The initialization routine E04VGF has not been called for ${name}.`,
      );
    }
    this.options = new OptionSet(iw, rw);
  }

  /** The writer on the unit that an option names, if that is open. */
  writer(keyword: string): Write | undefined {
    const unit = this.options.value(keyword);
    return unit > 0 ? unitAt(unit)?.write : undefined;
  }

  /** The print and summary files, each once. */
  logs(): Write[] {
    const same = this.options.value('Print file') === this.options.value('Summary file');
    const keywords = same ? ['Print file'] : ['Print file', 'Summary file'];
    return keywords.flatMap((keyword) => this.writer(keyword) ?? []);
  }

  /** Writes to both logs. Returns whether there is one. */
  print(lines: readonly string[]): boolean {
    const logs = this.logs();
    for (const write of logs) for (const line of lines) write(line);
    return logs.length > 0;
  }

  /** Writes to the logs or, if there are none, to the advisory unit. */
  announce(lines: readonly string[]): void {
    if (!this.print(lines)) writeMessage(messageUnits.advisory, lines);
  }

  note(text: string): void {
    this.announce(wrap(text, ' ==>  ', 120));
  }
}
