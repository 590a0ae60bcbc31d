/** A key this long may have one slip, and one of twice the length two. Shorter ones may have none. */
const LETTERS_PER_SLIP = 5;

/** Without case or separators. */
export const plain = (key: string) => key.toLowerCase().replace(/[-_ ]/g, '');

/** The known key that `key` is most likely a misspelling of. In doubt there is none. */
export function nearMiss(key: string, known: readonly string[]): string | undefined {
  const typed = plain(key);
  let nearest: string | undefined;
  let fewest = 3;
  for (const name of known) {
    const meant = plain(name);
    // Short words differ at their ends and are still words: power and lower, name and names.
    const isShort = typed.length < LETTERS_PER_SLIP;
    if (typed[0] !== meant[0] || (isShort && typed.at(-1) !== meant.at(-1))) continue;
    if (Math.abs(typed.length - meant.length) >= fewest) continue;
    const slips = editDistance(typed, meant);
    if (slips >= fewest || slips * LETTERS_PER_SLIP > meant.length) continue;
    nearest = name;
    fewest = slips;
  }
  return nearest;
}

/** The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
function editDistance(a: string, b: string): number {
  const d: number[][] = [];
  for (let i = 0; i <= a.length; i++) {
    d[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = a[i - 1] === b[j - 1] ? 0 : 1;
      d[i][j] = i ? Math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + change) : j;
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[a.length][b.length];
}
