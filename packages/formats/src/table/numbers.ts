export type DecimalMark = 'point' | 'comma';

/** With an optional mark between thousands: the other sign, a space or an apostrophe. */
function grammar(decimal: string, other: string): RegExp {
  const whole = String.raw`\d+|[1-9]\d{0,2}(?<mark>[${other} '’])\d{3}(\k<mark>\d{3})*`;
  return new RegExp(
    String.raw`^[+-]?((${whole})([${decimal}]\d*)?|[${decimal}]\d+)(e[+-]?\d+)?$`,
    'i',
  );
}

const FORMS = {
  point: { pattern: /* @__PURE__ */ grammar('.', ','), grouping: /[, '’]/g },
  comma: { pattern: /* @__PURE__ */ grammar(',', '.'), grouping: /[. '’]/g },
};

/** A cell's value if it is written with this decimal mark, or else NaN. */
export function numberIn(cell: string, mark: DecimalMark): number {
  const text = cell.replaceAll('\u2212', '-');
  if (/^[+-]?inf(inity)?$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  const { pattern, grouping } = FORMS[mark];
  return pattern.test(text) ? Number(text.replace(grouping, '').replace(',', '.')) : Number.NaN;
}

/** The marks with which a cell is a number. */
export function marksOf(cell: string): DecimalMark[] {
  return (['point', 'comma'] as const).filter((mark) => !Number.isNaN(numberIn(cell, mark)));
}

export const isNumeric = (cell: string): boolean => marksOf(cell).length > 0;

/** The marks that some cell must have, as 1,5 must and 1,500 need not. */
export function marksShownBy(cells: Iterable<string>): Set<DecimalMark> {
  const shown = new Set<DecimalMark>();
  for (const cell of cells) {
    const marks = marksOf(cell);
    if (marks.length === 1) shown.add(marks[0]);
  }
  return shown;
}
