/** The least time of `work`, in seconds, over as many runs as fit in `budget` seconds. */
export function bestTime(work: () => unknown, budget = 0.5): number {
  const deadline = performance.now() + 1000 * budget;
  let best = Infinity;
  do {
    const began = performance.now();
    work();
    best = Math.min(best, performance.now() - began);
  } while (performance.now() < deadline);
  return best / 1000;
}

export type Cell = string | number;

/** Prints a Markdown table. Fractions are given to three figures. */
export function printTable(title: string, head: string[], rows: Cell[][]): void {
  const text = (cell: Cell) =>
    typeof cell === 'number' && !Number.isInteger(cell) ? Number(cell.toPrecision(3)) : cell;
  const line = (cells: Cell[]) => `| ${cells.map(text).join(' | ')} |`;
  const lines = [head, head.map(() => '---'), ...rows].map(line);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}
