import { HELD, type Run, type Settings } from '@superbasic/sqp/internal';
import { BasisError, Partition } from '../basis/partition.js';
import { type BasisFormat, basisSizeLimit, readBasis } from '../basis/read.js';
import type { Layout } from '../layout.js';
import { IFAIL } from '../unconfirmed.js';
import { unitAt } from '../units/table.js';
import { checkInteger, checkIntegers, checkReals, invalid } from './arguments.js';
import { Failure } from './failure.js';
import type { Session } from './session.js';
import type { Statement } from './statement.js';

/** In order of precedence. */
const BASIS_FILES: Readonly<Record<string, BasisFormat>> = {
  'Old basis file': 'map',
  'Insert file': 'insert',
  'Load file': 'load',
};

/** A basis file for another problem, which has an INFO of its own. */
export class ForeignBasis extends Failure {}

/** The start: from the state arrays if it is warm, else from a basis file, else from the crash. */
export function startOf(
  given: Statement,
  warm: boolean,
  layout: Layout,
  settings: Settings,
  session: Session,
): Run {
  const files = Object.keys(BASIS_FILES).filter((keyword) => session.options.value(keyword) > 0);
  const file = warm ? undefined : files.shift();
  for (const unread of files) {
    session.note(
      `"${unread}" is not read, because ${file ? `"${file}"` : 'a warm start'} overrides it.`,
    );
  }
  if (file) return fromFile(file, layout, settings, session);

  const { n, nf, xstate, fstate } = given;
  checkReals('X', given.x, n);
  checkIntegers('XSTATE', xstate, n, 0, warm ? 3 : 5);
  checkIntegers('FSTATE', fstate, nf, 0, warm ? 3 : 5);
  const states = new Uint8Array(n + nf).map((_, k) => (k < n ? xstate[k] : fstate[k - n]));
  if (!warm) return { crashHints: states.map((state) => Math.min(state, HELD)) };

  checkInteger('NS', given.ns as number, 0, ['N', n]);
  const partition = new Partition(layout);
  partition.states.set(states);
  partition.values.set(layout.problem.start);
  partition.balance(settings.superbasicsLimit);
  return { warmStart: partition.warmStart() };
}

function fromFile(keyword: string, layout: Layout, settings: Settings, session: Session): Run {
  const unit = session.options.value(keyword);
  const read = unitAt(unit)?.read;
  if (!read) throw invalid(`"${keyword}" is unit ${unit}, which is not open for reading`);
  try {
    const source = read(basisSizeLimit(layout.size));
    const { warmStart, heading } = readBasis(
      source,
      layout,
      settings.superbasicsLimit,
      BASIS_FILES[keyword],
    );
    session.print(['', ` ${keyword} read from unit ${unit}`, `      ${heading.slice(0, 80)}`]);
    return { warmStart };
  } catch (error) {
    const Kind = error instanceof BasisError && error.foreign ? ForeignBasis : Failure;
    throw new Kind(
      IFAIL.badArgument,
      `The ${keyword} on unit ${unit} is refused: ${(error as Error).message}`,
    );
  }
}
