/** One way to name an option. */
export interface Keyword<Meaning> {
  /** One or more words, such as `Major iterations limit`. */
  readonly phrase: string;
  /** What follows the phrase. A name is any one item. */
  readonly takes: 'nothing' | 'integer' | 'real' | 'name';
  /** The caller's own. Keywords with the very same meaning are synonyms. */
  readonly meaning: Meaning;
}

interface Entry<Meaning> {
  readonly keyword: Keyword<Meaning>;
  readonly words: readonly string[];
}

/** Keywords, and the matching of what people type against them. */
export class Vocabulary<Meaning> {
  readonly #entries: readonly Entry<Meaning>[];
  /** By their first one and two letters, so that a line is tried against only a few. */
  readonly #byOpening = new Map<string, Entry<Meaning>[]>();

  constructor(keywords: Iterable<Keyword<Meaning>>) {
    this.#entries = Array.from(keywords, (keyword) => ({
      keyword,
      words: wordsOf(keyword.phrase),
    }));
    for (const entry of this.#entries) {
      const [word = ''] = entry.words;
      for (const opening of new Set([word.slice(0, 1), word.slice(0, 2)])) {
        this.#byOpening.set(opening, [...(this.#byOpening.get(opening) ?? []), entry]);
      }
    }
  }

  /**
   * The keywords that a phrase may stand for, one for each meaning. Words may be cut short or split
   * in two, and trailing words dropped. A word in full beats a longer one that it starts, and a
   * phrase in full beats a longer phrase.
   */
  match(phrase: string): Keyword<Meaning>[] {
    const typed = wordsOf(phrase);
    if (typed.length === 0) return [];
    let best = '';
    let matches: Keyword<Meaning>[] = [];
    for (const { keyword, words } of this.#byOpening.get(typed[0].slice(0, 2)) ?? []) {
      const marks = fit(typed, words);
      if (marks === '' || marks < best) continue;
      if (marks > best) [best, matches] = [marks, []];
      if (!matches.some(({ meaning }) => meaning === keyword.meaning)) matches.push(keyword);
    }
    return matches;
  }

  /** The keyword that takes the fewest edits to reach, if its trailing words may be dropped. */
  nearest(phrase: string): Keyword<Meaning> | undefined {
    const typed = wordsOf(phrase.slice(0, 60));
    const text = typed.join(' ');
    let nearest: Keyword<Meaning> | undefined;
    let least = Infinity;
    for (const { keyword, words } of this.#entries) {
      const distances = editDistances(text, words.join(' '));
      const shortened = words.slice(0, typed.length).join(' ').length;
      const distance = Math.min(distances[distances.length - 1], distances[shortened] + 0.5);
      if (distance < least) [nearest, least] = [keyword, distance];
    }
    return nearest;
  }
}

function wordsOf(phrase: string): string[] {
  return (
    phrase
      .toLowerCase()
      .match(/[^\s-]+/g)
      ?.map((word) => word.replace(/(?<=.),$/, '')) ?? []
  );
}

/**
 * How well the typed words fit, as a string that sorts higher for a better fit: '2' for each word
 * in full and '1' for each one cut short, then '3' if all of the phrase was given in full.
 * It is empty if they do not fit.
 */
function fit(typed: readonly string[], words: readonly string[]): string {
  let marks = '';
  let next = 0;
  for (const word of words) {
    if (next === typed.length) return marks;
    let start = typed[next++];
    if (!word.startsWith(start)) return '';
    while (next < typed.length && word.startsWith(start + typed[next])) {
      // In "Sca l" the "l" may start the next word rather than go on with this one.
      if (start + typed[next] !== word && words[marks.length + 1]?.startsWith(typed[next])) break;
      start += typed[next++];
    }
    marks += start === word ? '2' : '1';
  }
  if (next < typed.length) return '';
  return marks.includes('1') ? marks : `${marks}3`;
}

/** Levenshtein distances from `text` to each prefix of `target`. */
function editDistances(text: string, target: string): number[] {
  const row = Array.from({ length: target.length + 1 }, (_, j) => j);
  for (let i = 0; i < text.length; i++) {
    let diagonal = row[0]++;
    for (let j = 1; j <= target.length; j++) {
      const replace = diagonal + (text[i] === target[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = Math.min(replace, row[j] + 1, row[j - 1] + 1);
    }
  }
  return row;
}
