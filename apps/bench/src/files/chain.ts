const forEach = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');

/** A QP in free MPS format: each of n variables is in two of n + 1 rows. */
export function chainQps(n: number): string {
  const id = (index: number) => String(index).padStart(7, '0');
  return `NAME chain
ROWS
 N cost
${forEach(n + 1, (i) => ` G r${id(i)}`)}COLUMNS
${forEach(n, (j) => ` x${id(j)} cost 0.125 r${id(j)} 1.5\n x${id(j)} r${id(j + 1)} -0.75`)}RHS
${forEach(n, (i) => ` rhs r${id(i)} 0.25`)}BOUNDS
${forEach(n, (j) => ` UP bound x${id(j)} 12.5`)}QUADOBJ
${forEach(n, (j) => ` x${id(j)} x${id(j)} 2.5`)}ENDATA
`;
}

/** A text .nl file: minimise the sum of squares, with sin(x_i) + x_(i+1) >= 0.25. */
export function chainNl(n: number): string {
  const m = n - 1;
  const id = (index: number) => String(index).padStart(7, '0');
  return `g3 1 1 0
 ${n} ${m} 1 0 0
 ${m} 1
 0 0
 ${m} ${n} ${m}
 0 0 0 1
 0 0 0 0 0
 ${2 * m} 0
 0 0
 0 0 0 0 0
${forEach(m, (i) => `C${id(i)}\no41\nv${id(i)}`)}O0 0
o54
${n}
${forEach(n, (j) => `o5\nv${id(j)}\nn2`)}r
${forEach(m, () => '2 0.25')}b
${forEach(n, () => '0 -12.5 12.5')}${forEach(m, (i) => `J${id(i)} 2\n${id(i)} 0\n${id(i + 1)} 1`)}`;
}
