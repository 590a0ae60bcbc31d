import type { Lines } from '../lines.js';

/** Where each of the six fields starts and ends. Columns from 73 on may hold a card number. */
const FIELD_START = [1, 4, 14, 24, 39, 49];
const FIELD_END = [3, 12, 22, 36, 47, 61];
const CARD_NUMBER = 72;
const SPACE = 0x20;
const MISFIT = 'the line does not fit the fixed columns, as it must where names have spaces';

/**
 * The fields of a data line in fixed format. Blank fields are left out, except the second: the name
 * of a set or column, which may be blank. In the third or fifth, a `$` starts a comment unless it
 * starts a name.
 */
export function fixedFields(lines: Lines, names: { isName(word: string): boolean }): string[] {
  const { text, start } = lines;
  let { end } = lines;
  while (text.charCodeAt(end - 1) <= SPACE) end--;
  const fields: string[] = [];
  let position = start;
  for (let k = 0; k < FIELD_START.length && position < end; k++) {
    const last = Math.min(end, start + FIELD_END[k]);
    position = skipSpaces(text, position, last);
    const field = text.slice(position, last).trimEnd();
    if ((k === 2 || k === 4) && field[0] === '$' && !names.isName(field)) return fields;
    if (position < Math.min(end, start + FIELD_START[k])) throw lines.error(MISFIT);
    if (field.includes('\t')) throw lines.error(MISFIT);
    if (field !== '' || k === 1) fields.push(field);
    position = last;
  }
  const margin = Math.min(end, start + CARD_NUMBER);
  position = skipSpaces(text, position, margin);
  if (position < margin && text[position] !== '$') throw lines.error(MISFIT);
  return fields;
}

function skipSpaces(text: string, from: number, to: number): number {
  let position = from;
  while (position < to && text.charCodeAt(position) === SPACE) position++;
  return position;
}
