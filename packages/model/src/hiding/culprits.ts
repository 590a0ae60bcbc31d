import type { Culprit, Result } from '@superbasic/sqp';

/** The name of every hidden variable and row, which shows where a message has to be mended. */
export const HIDDEN_NAME = '\0';

/** As in the solver's own results. */
const MOST_CULPRITS = 100;
const NAMED = 5;

/** Culprits and a message that speak only of the user's rows, which miss their bounds by `misses`. */
export function blameUser(
  { status, message, culprits: given }: Result,
  misses: Float64Array,
  rowNames: readonly string[],
  tolerance = 1e-6,
): Pick<Result, 'culprits' | 'message'> {
  const isHidden = ({ name }: Culprit) => name.includes(HIDDEN_NAME);
  const hidden = given.filter(isHidden);
  let culprits = given.filter((culprit) => !isHidden(culprit));
  if (hidden[0]?.kind === 'violation') {
    culprits = Array.from(
      misses,
      (value, row): Culprit => ({ kind: 'violation', row, name: rowNames[row], value }),
    )
      .filter(({ value }) => value > tolerance)
      .sort((a, b) => b.value - a.value)
      .slice(0, MOST_CULPRITS);
  } else if (hidden[0]?.kind === 'direction') {
    const fastest = Math.abs(culprits[0]?.value);
    culprits = culprits.map((culprit) => ({ ...culprit, value: culprit.value / fastest }));
  } else {
    for (const { variable: _, ...culprit } of hidden) {
      const { row = -1 } = culprit;
      const { kind, value } = culprit;
      culprits.push(
        row >= rowNames.length
          ? { kind, value, name: 'an operand of abs, min or max' }
          : { ...culprit, name: `a derivative of ${rowNames[row] ?? 'the objective'}` },
      );
    }
  }
  let mended = hidden.length > 0 ? message.replace(list(given), () => list(culprits)) : message;
  // The least violation with the hidden rows is not the least without them.
  if (hidden.length > 0) mended = mended.replace('The least total violation', 'The point reached');
  if (mended.includes(HIDDEN_NAME)) mended = `The solve ended as ${status}: ${list(culprits)}.`;
  return { culprits, message: mended };
}

/** As the solver's messages list them. */
function list(culprits: readonly Culprit[]): string {
  const phrases = culprits.slice(0, NAMED).map(({ kind, name, value }) => {
    if (kind === 'violation') return `${name} by ${Number(value.toPrecision(6))}`;
    return kind === 'direction'
      ? `${name} ${value > 0 ? 'rises' : 'falls'}`
      : `${name} is ${value}`;
  });
  return phrases.join(', ') + (culprits.length > NAMED ? ', ...' : '');
}
