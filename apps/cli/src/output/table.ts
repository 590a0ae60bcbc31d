/** Lines with the cells in aligned columns. */
export function aligned(rows: readonly (readonly string[])[], indent = ''): string[] {
  const widths: number[] = [];
  for (const cells of rows) {
    cells.forEach((cell, k) => {
      widths[k] = Math.max(widths[k] ?? 0, cell.length);
    });
  }
  return rows.map((cells) =>
    (indent + cells.map((cell, k) => cell.padEnd(widths[k])).join('  ')).trimEnd(),
  );
}

/** A number to at most so many figures, with an exponent if it is very large or small. */
export function figures(value: number, count: number): string {
  const rounded = Number(value.toPrecision(count));
  const size = Math.abs(rounded);
  return size > 0 && (size < 1e-4 || size >= 1e12) ? rounded.toExponential() : String(rounded);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
