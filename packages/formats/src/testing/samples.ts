/** Minimise x + 2 y - z + 10, in fixed format, with a row and a bound of each common kind. */
export const FIXED_MPS = `* A comment
NAME          BLEND
ROWS
 N  COST
 L  MY LIMIT
 G  DEMAND
 E  BALANCE
COLUMNS
    X         COST               1.0   MY LIMIT           1.0
    X         DEMAND             1.0
    Y Y       COST               2.0   MY LIMIT           1.5
    Y Y       BALANCE           -1.0
    Z         COST              -1.0   BALANCE            1.0
RHS
              MY LIMIT           4.0   DEMAND             1.0
              BALANCE            7.0   COST             -10.0
RANGES
    WIDTH     MY LIMIT           2.5
BOUNDS
 UP           X                  4.0
 LO           Y Y               -1.0
 FR           Z
ENDATA
`;

export interface Counts {
  variables?: number;
  rows?: number;
  objectives?: number;
  defined?: number;
  integers?: number;
  jacobian?: number;
  gradient?: number;
}

/** A text .nl file. In `body`, a semicolon also ends a line. */
export function nlText(counts: Counts, body: string): string {
  const { variables = 0, rows = 0, objectives = 1, defined = 0, integers = 0 } = counts;
  const header = [
    'g3 1 1 0\t# problem sample',
    ` ${variables} ${rows} ${objectives} 0 0`,
    ` ${rows} ${objectives}`,
    ' 0 0',
    ` ${variables} ${variables} ${variables}`,
    ' 0 0 0 1',
    ` 0 ${integers} 0 0 0`,
    ` ${counts.jacobian ?? 0} ${counts.gradient ?? 0}`,
    ' 0 0',
    ` ${defined} 0 0 0 0`,
  ];
  return `${[...header, ...body.trim().split(/\s*[;\n]\s*/)].join('\n')}\n`;
}

/**
 * With w = 2 x + y^2: maximise sin(w) + x y + 3 y, with 1 <= w + x <= 9 and x - y = 0.5.
 * The second objective is to minimise 7 + x.
 */
export const FULL_NL = nlText(
  { variables: 2, rows: 2, objectives: 2, defined: 1, jacobian: 4, gradient: 3 },
  `S0 1 priority; 1 4
   S5 2 weight; 0 0.25; 1 -2.5
   V2 1 0; 0 2; o5; v1; n2
   C0; v2
   C1; n0
   O0 1; o54; 3; o41; v2; o2; v0; v1; s0
   O1 0; l7
   d1; 1 -0.75
   x2; 0 1.5; 1 0.5
   r; 0 1 9; 4 0.5
   b; 2 -3; 1 8
   k1; 2
   J0 2; 0 1; 1 0
   J1 2; 0 1; 1 -1
   G0 2; 0 0; 1 3
   G1 1; 0 1`,
);

/** The binary form of a file from `nlText`, in the dialect that opens with `letter`. */
export function nlBinary(text: string, littleEndian: boolean, letter = 'b'): Uint8Array {
  const lines = text.trimEnd().split('\n');
  lines[5] = ` 0 0 ${littleEndian ? 1 : 2} 1`;
  const bytes = [
    ...new TextEncoder().encode(`${letter}${lines.slice(0, 10).join('\n').slice(1)}\n`),
  ];
  const put = (size: number, word: string | number) => {
    if (size === 4 && /h/i.test(letter)) {
      const wide = new DataView(new ArrayBuffer(8));
      wide.setBigInt64(0, BigInt(word), littleEndian);
      bytes.push(...new Uint8Array(wide.buffer));
      return;
    }
    const view = new DataView(new ArrayBuffer(size));
    view[size === 8 ? 'setFloat64' : size === 4 ? 'setInt32' : 'setInt16'](0, +word, littleEndian);
    bytes.push(...new Uint8Array(view.buffer));
  };
  let segment = '';
  for (const line of lines.slice(10)) {
    const hasKey = /^[a-z]/i.test(line) || /^[rb]/.test(segment);
    if (/^[A-Zrbxdk]/.test(line)) segment = line;
    if (hasKey) bytes.push(line.charCodeAt(0));
    (line.slice(hasKey ? 1 : 0).match(/\S+/g) ?? []).forEach((word, k) => {
      if (line[0] === 'S' && k === 2) {
        put(4, word.length);
        bytes.push(...new TextEncoder().encode(word));
      } else if (line[0] === 's' || (line[0] === 'o' && /[zh]/i.test(letter))) put(2, word);
      else if (hasKey) put(/^[n\d]/.test(line) ? 8 : 4, word);
      else put(k === 1 && !/^S[0-3]/.test(segment) ? 8 : 4, word);
    });
  }
  return Uint8Array.from(bytes);
}
