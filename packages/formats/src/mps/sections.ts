import { quoted } from '../format-error.js';
import type { Lines } from '../lines.js';
import { Draft } from './draft.js';
import { Names } from './names.js';
import { checkRoom } from './room.js';

/** N rows have these in place of an index. */
const OBJECTIVE = -1;
const FREE_ROW = -2;
/** By custom, a bound of this size stands for none. */
const INFINITE_BOUND = 1e30;
const BOUNDS_WITH_VALUE = ['UP', 'LO', 'FX', 'UI', 'LI'];
const BOUNDS_WITHOUT_VALUE = ['FR', 'MI', 'PL', 'BV'];
const INTEGER_BOUNDS = ['UI', 'LI', 'BV'];

/** The meaning of a data line in each section, given as its fields. */
export class Sections {
  readonly draft = new Draft();
  private readonly rows = new Names();
  private readonly columns = new Names();
  private readonly firstSets = new Map<string, string>();
  private objectiveName: string | undefined;
  private column = -1;
  private amongIntegers = false;
  /** The off-diagonal places of Q that QUADOBJ has given, as row * n + column. */
  private readonly triangle = new Set<number>();

  constructor(private readonly lines: Lines) {}

  isName(word: string): boolean {
    return this.rows.has(word) || this.columns.has(word);
  }

  sense([word]: string[]): void {
    if (!/^(min|max)(imi[sz]e)?$/i.test(word)) {
      throw this.lines.error(`OBJSENSE must be MIN or MAX, not ${quoted(word)}`);
    }
    this.draft.maximize = /^max/i.test(word);
  }

  objective([name]: string[]): void {
    if (this.rows.size > 0) throw this.lines.error('OBJNAME must come before ROWS');
    this.objectiveName = name;
  }

  /** Once the rows are known. */
  checkObjective(name = this.objectiveName): void {
    if (name !== undefined && this.rows.get(name) !== OBJECTIVE) {
      throw this.lines.error(`the objective must be an N row, and ${quoted(name)} is not that row`);
    }
  }

  row(fields: string[]): void {
    const { draft, lines, rows } = this;
    const [type, name] = [fields[0].toUpperCase(), fields[1]];
    if (!name || (fields.length > 2 && fields[2][0] !== '$')) {
      throw lines.error('a line of ROWS must have a type and a name');
    }
    if (rows.has(name)) throw lines.error(`row ${quoted(name)} is declared twice`);
    checkRoom(lines, rows.size, 'rows');
    if (type === 'N') {
      this.objectiveName ??= name;
      if (name !== this.objectiveName) draft.freeRows++;
      rows.add(name, name === this.objectiveName ? OBJECTIVE : FREE_ROW);
    } else if (type === 'E' || type === 'L' || type === 'G') {
      rows.add(name, draft.rowNames.push(name) - 1);
      draft.rowTypes.push(type);
      draft.rightSides.push(0);
      draft.ranges.push(Number.NaN);
    } else throw lines.error(`the row type ${quoted(fields[0])} is not N, E, L or G`);
  }

  coefficients(fields: string[]): void {
    const { draft } = this;
    if (fields[1] === "'MARKER'" && !this.rows.has(fields[1])) {
      this.marker(fields[2] ?? '');
      return;
    }
    this.dropComment(fields);
    this.checkPairs(fields, 1, 'a line of COLUMNS must have a column');
    this.enterColumn(fields[0]);
    for (let k = 1; k < fields.length; k += 2) {
      const [row, value] = [this.rowNamed(fields[k]), this.coefficient(fields[k + 1])];
      if (row >= 0) draft.matrix.add(row, this.column, value);
      else if (row === OBJECTIVE) {
        const earlier = draft.cost[this.column];
        if (!Number.isNaN(earlier)) draft.repeats++;
        draft.cost[this.column] = (earlier || 0) + value;
      }
    }
  }

  rowValues(section: 'RHS' | 'RANGES', fields: string[]): void {
    const { draft } = this;
    this.dropComment(fields);
    const first = fields.length % 2;
    this.checkPairs(fields, first, `a line of ${section} must have the name of a set`);
    if (!this.isFirstSet(section, first ? fields[0] : '')) return;
    for (let k = first; k < fields.length; k += 2) {
      const row = this.rowNamed(fields[k]);
      const value = this.bound(fields[k + 1]);
      if (row >= 0) (section === 'RHS' ? draft.rightSides : draft.ranges)[row] = value;
      else if (section === 'RANGES') draft.warnings.add('left out a range on an N row');
      else if (row === OBJECTIVE) draft.constant = 0 - this.coefficient(fields[k + 1]);
    }
  }

  bounds(fields: string[]): void {
    const { draft, lines } = this;
    const type = fields[0].toUpperCase();
    const hasValue = BOUNDS_WITH_VALUE.includes(type);
    if (type === 'SC') throw lines.error('semi-continuous variables (SC) are not supported');
    if (!hasValue && !BOUNDS_WITHOUT_VALUE.includes(type)) {
      throw lines.error(`${quoted(fields[0])} is not a type of bound`);
    }
    if (fields[4]?.[0] === '$') fields.length = 4;
    // The set's name may be missing, and a type that needs no value may still have one.
    const hasSet = fields.length === 4 || (this.columns.has(fields[2]) && !hasValue);
    const at = hasSet || (!this.columns.has(fields[1]) && fields.length === 3) ? 2 : 1;
    if (fields.length > 4 || fields.length < at + (hasValue ? 2 : 1)) {
      throw lines.error(
        `a bound of type ${type} must have a known column${hasValue ? ' and a value' : ''}`,
      );
    }
    if (!this.isFirstSet('BOUNDS', at === 2 ? fields[1] : '')) return;
    const j = this.columnNamed(fields[at]);
    const value = hasValue ? this.bound(fields[at + 1]) : 0;
    if (type === 'LO' || type === 'LI' || type === 'FX' || type === 'BV') draft.lower[j] = value;
    if (type === 'UP' || type === 'UI' || type === 'FX') draft.upper[j] = value;
    if (type === 'MI' || type === 'FR') draft.lower[j] = -Infinity;
    if (type === 'PL' || type === 'FR') draft.upper[j] = Infinity;
    if (type === 'BV') draft.upper[j] = 1;
    if (INTEGER_BOUNDS.includes(type)) draft.integers.add(j);
  }

  quadratic(part: 'triangle' | 'whole', fields: string[]): void {
    const { draft, triangle } = this;
    if (fields.length !== 3 && fields.length !== 5) {
      throw this.lines.error('an entry of Q must have two columns and a value');
    }
    const j = this.columnNamed(fields[0]);
    for (let k = 1; k < fields.length; k += 2) {
      const [i, value] = [this.columnNamed(fields[k]), this.coefficient(fields[k + 1])];
      if (part === 'triangle' && i !== j) {
        if (triangle.has(j * this.columns.size + i)) {
          throw this.lines.error(
            `the entry of Q for ${quoted(fields[0])} and ${quoted(fields[k])} is given in both triangles: use QMATRIX for a whole matrix`,
          );
        }
        triangle.add(i * this.columns.size + j);
      }
      const share = part === 'whole' && i !== j ? 0.5 : 1;
      draft.hessian.add(Math.max(i, j), Math.min(i, j), share * value);
    }
  }

  private marker(kind: string): void {
    if (kind !== "'INTORG'" && kind !== "'INTEND'") {
      throw this.lines.error(`a marker must be 'INTORG' or 'INTEND', not ${quoted(kind)}`);
    }
    this.amongIntegers = kind === "'INTORG'";
  }

  /** A blank name continues the column before. */
  private enterColumn(name: string): void {
    const { draft, columns } = this;
    if (this.column >= 0 && (name === '' || name === draft.variableNames[this.column])) return;
    if (name === '') throw this.lines.error('the first column has no name');
    this.column = columns.get(name) ?? columns.size;
    if (this.column < columns.size) return;
    checkRoom(this.lines, columns.size, 'columns');
    columns.add(name, this.column);
    draft.variableNames.push(name);
    draft.cost.push(Number.NaN);
    draft.lower.push(Number.NaN);
    draft.upper.push(Infinity);
    if (this.amongIntegers) draft.integers.add(this.column);
  }

  /** A `$` after a row and its value starts a comment, unless it starts the name of a row. */
  private dropComment(fields: string[]): void {
    for (let k = 2; k < fields.length; k++) {
      if (fields[k][0] === '$' && !this.rows.has(fields[k])) fields.length = k;
    }
  }

  private checkPairs(fields: string[], first: number, needs: string): void {
    if (fields.length !== first + 2 && fields.length !== first + 4) {
      throw this.lines.error(`${needs}, then one or two rows, each with a value`);
    }
  }

  private isFirstSet(section: string, name: string): boolean {
    if (!this.firstSets.has(section)) this.firstSets.set(section, name);
    if (name === '' || name === this.firstSets.get(section)) return true;
    this.draft.warnings.add(`left out the ${section} set ${quoted(name)}: only the first is read`);
    return false;
  }

  private rowNamed(name: string): number {
    const row = this.rows.get(name);
    if (row === undefined) throw this.lines.error(`row ${quoted(name)} is not in ROWS`);
    return row;
  }

  private columnNamed(name: string): number {
    const column = this.columns.get(name);
    if (column === undefined) throw this.lines.error(`column ${quoted(name)} is not in COLUMNS`);
    return column;
  }

  private coefficient(word: string): number {
    const value = this.lines.numberIn(word);
    if (!Number.isFinite(value))
      throw this.lines.error(`the coefficient ${quoted(word)} is infinite`);
    return value;
  }

  private bound(word: string): number {
    const value = this.lines.numberIn(word);
    return Math.abs(value) < INFINITE_BOUND ? value : value * Infinity;
  }
}
