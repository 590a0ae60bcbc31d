import { decode, type Source } from '../decode.js';
import { FormatError, quoted } from '../format-error.js';
import { Lines } from '../lines.js';
import type { MpsFile } from './draft.js';
import { fixedFields } from './fixed-columns.js';
import { checkRoomForRows } from './room.js';
import { Sections } from './sections.js';

type Handler = (sections: Sections, fields: string[]) => void;
type Splitter = (lines: Lines, sections: Sections) => string[];

const HANDLERS = new Map<string, Handler>([
  ['OBJSENSE', (sections, fields) => sections.sense(fields)],
  ['OBJSENS', (sections, fields) => sections.sense(fields)],
  ['OBJNAME', (sections, fields) => sections.objective(fields)],
  ['ROWS', (sections, fields) => sections.row(fields)],
  ['COLUMNS', (sections, fields) => sections.coefficients(fields)],
  ['RHS', (sections, fields) => sections.rowValues('RHS', fields)],
  ['RANGES', (sections, fields) => sections.rowValues('RANGES', fields)],
  ['BOUNDS', (sections, fields) => sections.bounds(fields)],
  ['QUADOBJ', (sections, fields) => sections.quadratic('triangle', fields)],
  ['QSECTION', (sections, fields) => sections.quadratic('triangle', fields)],
  ['QMATRIX', (sections, fields) => sections.quadratic('whole', fields)],
]);

const UNSUPPORTED = new Map([
  ['QCMATRIX', 'quadratic constraints'],
  ['CSECTION', 'cones'],
  ['SOS', 'special ordered sets'],
  ['INDICATORS', 'indicator constraints'],
  ['GENCONS', 'general constraints'],
  ['PWLOBJ', 'piecewise-linear objectives'],
  ['LAZYCONS', 'lazy constraints'],
  ['USERCUTS', 'user cuts'],
]);

/** PuLP marks the sense in this comment alone. */
const SENSE_COMMENT = /^\*\s*SENSE\s*:\s*(m(?:in|ax)imi[sz]e)\s*$/i;
/** How a file in LP format opens: with a comment, or with the sense. */
const LP_OPENING = /^(\\|(MIN|MAX)(IMI[SZ]E|IMUM)?(:|$))/;

/**
 * Reads an LP or QP in MPS or QPS format, fixed or free.
 *
 * @throws {FormatError} with the line and the cause.
 */
export function readMps(source: Source): MpsFile {
  const text = decode(source);
  const fixed = attempt(text, fixedFields);
  if (!(fixed instanceof FormatError)) return fixed;
  const free = attempt(text, (lines) => lines.words());
  if (!(free instanceof FormatError)) return free;
  // The layout that got further is the one that the file's author meant.
  throw (fixed.line ?? 0) > (free.line ?? 0) ? fixed : free;
}

function attempt(text: string, fieldsOf: Splitter) {
  try {
    return readSections(new Lines(text), fieldsOf);
  } catch (error) {
    if (error instanceof FormatError) return error;
    throw error;
  }
}

function readSections(lines: Lines, fieldsOf: Splitter) {
  const sections = new Sections(lines);
  let handler: Handler | undefined;
  while (lines.advance()) {
    const isIndented = lines.position > lines.start;
    if (!isIndented && lines.text[lines.start] === '*') {
      const sense = !handler && SENSE_COMMENT.exec(lines.text.slice(lines.start, lines.end));
      if (sense) sections.sense([sense[1]]);
      continue;
    }
    if (!isIndented || !handler) {
      const [word, ...rest] = lines.words();
      const heading = word.toUpperCase();
      if (heading === 'ENDATA' && rest.length === 0) {
        if (sections.draft.cost.length === 0) throw lines.error('the model has no variables');
        return sections.draft.finish();
      }
      if (!handler && LP_OPENING.test(heading)) {
        throw lines.error(
          'this is LP format, which is not read: write the model as MPS, as with writeMPS in PuLP or "glpsol --lp FILE --check --wfreemps FILE.mps"',
        );
      }
      if (!handler || isHeading(heading, rest)) {
        handler = openSection(heading, rest, sections, lines);
        continue;
      }
      lines.position = lines.start;
    }
    handler(sections, fieldsOf(lines, sections));
  }
  throw lines.error(lines.number ? 'the file ends before ENDATA' : 'the file is empty');
}

/** Free format lets data start in the first column, where a set may well be called RHS. */
function isHeading(word: string, rest: string[]): boolean {
  if (rest.length === 0) return !/^(MIN|MAX)/.test(word);
  return UNSUPPORTED.has(word) || word === 'NAME' || (HANDLERS.has(word) && rest.length === 1);
}

function openSection(heading: string, rest: string[], sections: Sections, lines: Lines) {
  if (heading === 'NAME') {
    sections.draft.name = rest.join(' ');
    return undefined;
  }
  const feature = UNSUPPORTED.get(heading);
  if (feature) throw lines.error(`${feature} (${heading}) are not supported`);
  const handler = HANDLERS.get(heading);
  if (!handler) throw lines.error(`${quoted(heading)} is not a section of an MPS file`);
  if (heading === 'ROWS') checkRoomForRows(lines);
  if (heading === 'COLUMNS' || heading === 'QSECTION') sections.checkObjective(rest[0]);
  if (heading.startsWith('OBJ') && rest.length > 0) handler(sections, rest);
  return handler;
}
