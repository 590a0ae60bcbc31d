// biome-ignore-all lint/complexity/noArguments: the count of a call's arguments is checked
import {
  type Block,
  type Diagnostic,
  limits,
  type Option,
  type ParsedLine,
  parseBlock,
  parseKeyword,
  parseLine,
} from '@superbasic/options-parser';
import { exitLines } from '../exits.js';
import { type Meaning, vocabulary } from '../options/keywords.js';
import type { Numbers } from '../options/option-set.js';
import { titled, wrap } from '../print/format.js';
import { IFAIL, UNSET } from '../unconfirmed.js';
import { isUnitNumber, unitAt } from '../units/table.js';
import { checkCount } from './argument-count.js';
import { type Completion, Failure, perform } from './failure.js';
import { Session, type Strings } from './session.js';

const STRING_LENGTH = 72;
const INFO = {
  read: 101,
  noUnit: 131,
  'too-large': 131,
  'no-begin': 132,
  'no-end': 133,
  endrun: 134,
};

const refusal = (message: string) => new Failure(IFAIL.badOption, message);
const placed = ({ line, column, message }: Diagnostic) =>
  `Line ${line}, column ${column}: ${message}`;
const echoed = (line: string) => `      ${line.replace(/(?!\t)\p{Cc}/gu, ' ')}`.trimEnd();

/** Reads the next Begin/End block on a unit. A block that is refused changes no option. */
export function e04vkf(
  ispecs: number,
  cw: Strings,
  iw: Numbers,
  rw: Numbers,
  ifail: number,
): Completion {
  checkCount('E04VKF', arguments.length);
  return perform('E04VKF', ifail, {}, () => {
    const session = new Session(cw, iw, rw);
    const block = nextBlock(ispecs, session);
    // The echo goes to a print file that the block opens, or else to the one that it closes.
    const before = session.writer('Print file');
    const diagnostics = session.options.applyBlock(block);
    const print = session.writer('Print file') ?? before;
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const notes = diagnostics.filter(({ severity }) => severity === 'note');
    const info =
      block.fault === 'bad-lines' ? INFO.endrun + errors.length : INFO[block.fault ?? 'read'];

    const echo = [...titled('OPTIONS file'), '', ...block.lines.map(echoed)];
    const complaints = errors.flatMap((error) => wrap(placed(error), ' XXX  ', 120));
    if (print) for (const line of [...echo, ...complaints]) print(line);
    const summary = session.logs().at(print ? 1 : 0);
    if (block.lines.length > 0) summary?.(echoed(block.lines[0]));
    if (!block.fault) for (const note of notes) session.note(placed(note));
    session.print(exitLines('E04VKZ', info));

    if (!block.fault) return {};
    const cause = block.fault === 'bad-lines' ? ' One or more lines are invalid.' : '';
    const heading = `Could not read the options file on unit ${ispecs}.${cause} No option has been changed.`;
    throw refusal([heading, ...errors.map(placed)].join('\n'));
  });
}

function nextBlock(ispecs: number, session: Session): Block<Meaning> {
  const unreadable = (message: string) => {
    session.print(exitLines('E04VKZ', INFO.noUnit));
    return refusal(message);
  };
  if (!isUnitNumber(ispecs))
    throw unreadable(`On entry, ISPECS = ${ispecs}, which is not a valid unit number.`);
  const unit = unitAt(ispecs);
  if (!unit)
    throw unreadable(`No file is associated with unit ${ispecs}. Call X04ACF or bindUnit first.`);
  if (!unit.read || unit.write)
    throw unreadable(`Unit ${ispecs} is open for writing, not for reading.`);
  try {
    unit.position ??= { source: unit.read(limits.size), nextLine: 1 };
  } catch (error) {
    throw unreadable(`The file on unit ${ispecs} cannot be read: ${(error as Error).message}.`);
  }
  const block = parseBlock(unit.position.source, vocabulary, unit.position.nextLine);
  unit.position.nextLine = block.nextLine;
  return block;
}

/** Sets one option from a line of at most 72 characters, such as `Major iterations limit 50`. */
export function e04vlf(
  string: string,
  cw: Strings,
  iw: Numbers,
  rw: Numbers,
  ifail: number,
): Completion {
  checkCount('E04VLF', arguments.length);
  return perform('E04VLF', ifail, {}, () => {
    const session = new Session(cw, iw, rw);
    const option = parseString(string, parseLine);
    if (option) set(session, option, string);
    return {};
  });
}

/** Sets the integer option that `string` names. */
export function e04vmf(
  string: string,
  ivalue: number,
  cw: Strings,
  iw: Numbers,
  rw: Numbers,
  ifail: number,
): Completion {
  checkCount('E04VMF', arguments.length);
  return perform('E04VMF', ifail, {}, () =>
    setNumber(new Session(cw, iw, rw), string, 'IVALUE', ivalue),
  );
}

/** Sets the real option that `string` names. */
export function e04vnf(
  string: string,
  rvalue: number,
  cw: Strings,
  iw: Numbers,
  rw: Numbers,
  ifail: number,
): Completion {
  checkCount('E04VNF', arguments.length);
  return perform('E04VNF', ifail, {}, () =>
    setNumber(new Session(cw, iw, rw), string, 'RVALUE', rvalue),
  );
}

/**
 * Gets an integer option. A keyword that stands alone gives 1 if it is in force, and 0 if not.
 * A default that depends on the problem is that of the last solve, or -11111 before the first.
 */
export function e04vrf(
  string: string,
  cw: Strings,
  iw: Numbers,
  rw: Numbers,
  ifail: number,
): Completion & { readonly ivalue: number } {
  checkCount('E04VRF', arguments.length);
  return perform('E04VRF', ifail, { ivalue: UNSET }, () => {
    const ivalue = get(new Session(cw, iw, rw), string);
    if (Number.isInteger(ivalue)) return { ivalue };
    throw refusal(`"${string.trim()}" has a real value. Call E04VSF for it.`);
  });
}

/** Gets a real option, as `e04vrf` does an integer one. */
export function e04vsf(
  string: string,
  cw: Strings,
  iw: Numbers,
  rw: Numbers,
  ifail: number,
): Completion & { readonly rvalue: number } {
  checkCount('E04VSF', arguments.length);
  return perform('E04VSF', ifail, { rvalue: UNSET }, () => ({
    rvalue: get(new Session(cw, iw, rw), string),
  }));
}

function parseString(
  string: string,
  parse: (text: string, words: typeof vocabulary) => ParsedLine<Meaning>,
): Option<Meaning> | undefined {
  if (typeof string !== 'string') throw refusal('On entry, STRING is not a string.');
  const { length } = string.split('*', 1)[0].trimEnd();
  if (length > STRING_LENGTH) {
    throw refusal(
      `On entry, STRING has ${length} characters, but may have at most ${STRING_LENGTH}.`,
    );
  }
  const { option, error } = parse(string, vocabulary);
  if (error) throw refusal(`STRING is invalid at column ${error.column}: ${error.message}`);
  return option;
}

/** `parseKeyword` never returns a blank line. */
const keywordIn = (string: string) => parseString(string, parseKeyword) as Option<Meaning>;

function setNumber(
  session: Session,
  string: string,
  argument: 'IVALUE' | 'RVALUE',
  value: number,
): object {
  const option = keywordIn(string);
  const { phrase, takes } = option.keyword;
  if (takes === 'nothing' || takes === 'name')
    throw refusal(`"${phrase}" takes no number. Call E04VLF for it.`);
  const whole = takes === 'integer' || argument === 'IVALUE';
  if (!(whole ? Number.isInteger(value) : typeof value === 'number' && !Number.isNaN(value))) {
    throw refusal(
      `On entry, ${argument} = ${value}, but it must be a ${whole ? 'whole ' : ''}number for "${phrase}".`,
    );
  }
  set(session, { ...option, value }, `${string.trim()} ${value}`);
  return {};
}

function set(session: Session, option: Option<Meaning>, text: string): void {
  const notes = session.options.apply(option);
  if (session.options.value('List')) session.announce([echoed(text)]);
  for (const { message } of notes) session.note(message);
}

function get({ options }: Session, string: string): number {
  const { parameter, value: chosen } = keywordIn(string).keyword.meaning;
  const value = options.current(parameter.keyword);
  if (Number.isNaN(value)) return UNSET;
  return chosen === undefined ? value : Number(value === chosen);
}
