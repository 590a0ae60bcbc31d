/** A parameter of a model's text that is declared as `param name = 1.5  # slider 1..3`. */
export interface Slider {
  readonly name: string;
  readonly value: number;
  readonly least: number;
  readonly most: number;
  /** The offsets of the value in the text. */
  readonly from: number;
  readonly to: number;
}

const MOST_SLIDERS = 12;
/** No line end, or the search from each of many empty lines would pass over all the others. */
const GAP = String.raw`[^\S\n\r\u2028\u2029]*`;
const NUMBER = String.raw`-?\d+(?:\.\d+)?(?:e[-+]?\d+)?`;
const DECLARATION = new RegExp(
  String.raw`^(${GAP}param\b${GAP}([\p{L}\p{N}_]+)${GAP}=${GAP})(${NUMBER})${GAP}#${GAP}slider${GAP}(${NUMBER})${GAP}\.\.${GAP}(${NUMBER})`,
  'gmu',
);

export function slidersIn(text: string): Slider[] {
  return Array.from(text.matchAll(DECLARATION), ({ 1: lead, 2: name, index, ...match }) => {
    const [value, least, most] = [match[3], match[4], match[5]].map(Number);
    const from = index + lead.length;
    return { name, value, least, most, from, to: from + match[3].length };
  })
    .filter(({ least, most }) => least < most && Number.isFinite(most - least))
    .slice(0, MOST_SLIDERS);
}

/** The text less its sliders' values, and so the same wherever they stand. */
export function skeletonOf(text: string): string {
  return slidersIn(text).reduceRight(
    (rest, { from, to }) => rest.slice(0, from) + rest.slice(to),
    text,
  );
}
