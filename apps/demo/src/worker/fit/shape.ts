/** The parts of an objective such as `sum(i in 0..9: ((a + b * t[i] - y[i]) / s[i])^2)`. */
export interface FitShape {
  readonly index: string;
  readonly first: string;
  readonly last: string;
  /** The name of the list that is fitted. */
  readonly observed: string;
  readonly curve: string;
  /** The list through which the curve depends on the index, if there is just one. */
  readonly abscissa?: string;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const LONGEST = 2000;
const LOOP = new RegExp(String.raw`^\(\s?(${NAME}) in ([^:,]+?)\.\.([^:,]+):(.*)\)$`, 'u');

/** Recognises a fit in the text of a valid model. `isData` says whether a name is no variable. */
export function fitShapeOf(text: string, isData: (name: string) => boolean): FitShape | undefined {
  const code = text.replace(/#.*/g, '').replaceAll('−', '-');
  const opening = /\bminimize\s+sum *(?=\()/.exec(code);
  if (!opening) return undefined;
  const from = opening.index + opening[0].length;
  const [sum, after] = splitGroup(code.slice(from, from + LONGEST));
  const loop = LOOP.exec(sum.replace(/\s+/g, ' '));
  if (!loop || !/^[ \t]*([;\r\n]|$)/.test(after)) return undefined;

  const [, index, first, last, term] = loop.map((part) => part.trim());
  const [residual, power] = splitGroup(term.replace(/^(abs|square) ?(?=\()/, ''));
  const expected = term.startsWith('(') ? /^ ?(\^|\*\*) ?2$/ : /^$/;
  if (!residual || !expected.test(power)) return undefined;

  const entry = String.raw`(${NAME}) ?\[ ?${index} ?\]`;
  const parts = sidesOf(withoutDivisor(residual.slice(1, -1).trim()), entry, isData);
  if (!parts) return undefined;
  const lists = new Set(Array.from(parts.curve.matchAll(new RegExp(entry, 'gu')), (m) => m[1]));
  const rest = parts.curve.replace(new RegExp(entry, 'gu'), '');
  const usesIndex = rest.match(new RegExp(NAME, 'gu'))?.includes(index);
  const abscissa = lists.size === 1 && !usesIndex ? [...lists].find(isData) : undefined;
  return { index, first, last, ...parts, abscissa };
}

/** The curve's formula, with another in place of its abscissa. */
export function curveAt({ curve, index }: FitShape, place: string): string {
  return curve.replace(new RegExp(String.raw`${NAME} ?\[ ?${index} ?\]`, 'gu'), place);
}

/** The bracketed group that a text opens with, and the rest. */
function splitGroup(text: string): [group: string, rest: string] {
  let depth = 0;
  for (let k = 0; text[0] === '(' && k < text.length; k++) {
    if (text[k] === '(') depth++;
    if (text[k] === ')' && --depth === 0) return [text.slice(0, k + 1), text.slice(k + 1)];
  }
  return ['', text];
}

function withoutDivisor(residual: string): string {
  const [group, rest] = splitGroup(residual);
  return group && /^ ?\/[^-+]*$/.test(rest) ? group.slice(1, -1).trim() : residual;
}

/** Splits `curve - y[i]` or `y[i] - curve`. */
function sidesOf(difference: string, entry: string, isData: (name: string) => boolean) {
  const trailing = new RegExp(`^(.*[^-+*/^ ]) ?- ?${entry}$`, 'u').exec(difference);
  const leading = new RegExp(`^${entry} ?(-.*)$`, 'u').exec(difference);
  if (leading && isData(leading[1])) return { observed: leading[1], curve: `-(${leading[2]})` };
  return trailing && isData(trailing[2])
    ? { observed: trailing[2], curve: trailing[1] }
    : undefined;
}
