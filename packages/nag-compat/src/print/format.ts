/** Takes one record, without its line end. */
export type Write = (line: string) => void;

/** Fortran's 1P,Ew.d. Where Fortran would drop the E or print stars, the field grows instead. */
export function exponential(value: number, decimals: number, width = 0): string {
  const text = Number.isFinite(value)
    ? value
        .toExponential(decimals)
        .replace(/e([+-])(\d)$/, (_, sign, digit) => `e${sign}0${digit}`)
        .toUpperCase()
    : String(value).replace('inity', '');
  return text.padStart(width);
}

/** Fortran's Fw.d, or an E field if the number leaves no blank before it. */
export function fixed(value: number, decimals: number, width: number): string {
  const text = value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
  const fits = text.length < width && Math.abs(value) < 1e21;
  return fits ? text.padStart(width) : exponential(value, Math.max(1, width - 9), width);
}

export const integer = (value: number, width: number): string => String(value).padStart(width);

/** A label, and a value that ends in column `width`. */
export const field = (label: string, value: string | number, width: number): string =>
  label + String(value).padStart(width - label.length);

export const titled = (title: string, rule = '-'): string[] => [
  '',
  ` ${title}`,
  ` ${rule.repeat(title.length)}`,
];

/** Text as records of at most `width` characters, each after `prefix`. */
export function wrap(text: string, prefix: string, width: number): string[] {
  const room = width - prefix.length;
  const pieces = text.matchAll(new RegExp(`(\\S.{0,${room - 1}})(?=\\s|$)|\\S{${room}}`, 'g'));
  return Array.from(pieces, ([piece]) => prefix + piece.trimEnd());
}

/** A column of a log: its heading, its width, and its text for a row. */
export type Column<Row> = readonly [heading: string, width: number, text: (row: Row) => string];

/** A file of records, in which a table's heading returns after other text and every so often. */
export class Page {
  #heading = '';
  #rows = 0;

  constructor(
    private readonly write: Write,
    private readonly rowsToHeading: number,
  ) {}

  print(lines: Iterable<string>): void {
    for (const line of lines) this.write(line.trimEnd());
    this.#heading = '';
  }

  row<Row>(columns: readonly Column<Row>[], row: Row): void {
    const heading = columns.map(([text, width]) => text.padStart(width)).join('');
    if (heading !== this.#heading || this.#rows === this.rowsToHeading) {
      this.print(['', heading]);
      this.#heading = heading;
      this.#rows = 0;
    }
    this.#rows++;
    const cells = columns.map(([, width, text]) => text(row).padStart(width));
    this.write(cells.join('').trimEnd());
  }
}
