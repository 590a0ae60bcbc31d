import { NONE, type Statement } from '@superbasic/model/internal';
import { Entries } from '../entries.js';
import { quoted } from '../format-error.js';
import { Expressions } from './expressions.js';
import type { Header } from './header.js';
import { CUT_OFF, type Tokens } from './tokens.js';

/** Values that a modelling system attaches to parts of the problem. */
export interface Suffix {
  readonly name: string;
  readonly on: 'variable' | 'row' | 'objective' | 'problem';
  /** By index. The rest are 0. */
  readonly values: ReadonlyMap<number, number>;
}

export const SUFFIX_TARGETS = ['variable', 'row', 'objective', 'problem'] as const;
export const REAL_SUFFIX = 4;
/** They put variables in special ordered sets: the modeller's own, and those that AMPL makes. */
const SET_SUFFIXES = ['sosno', 'sos'];

/** Reads the segments that follow the header, in whatever order they come. */
export class Segments {
  readonly expressions: Expressions;
  readonly suffixes: Suffix[] = [];
  private readonly sizes: Record<Suffix['on'], number>;
  private readonly start: Float64Array;
  private readonly cost: Float64Array;
  private readonly rows: Int32Array;
  private readonly objectives: Int32Array;
  private readonly linear = new Entries();
  private bounds: Float64Array[] | undefined;
  private rowBounds: Float64Array[] | undefined;
  private startMultipliers: Float64Array | undefined;
  private maximize = false;
  private jacobianEntries = 0;
  private gradientEntries = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly header: Header,
    private readonly chosenObjective: number,
  ) {
    const { variables, rows, objectives } = header;
    this.expressions = new Expressions(tokens, header);
    this.sizes = { variable: variables, row: rows, objective: objectives, problem: 1 };
    this.start = new Float64Array(variables);
    this.cost = new Float64Array(variables);
    this.rows = new Int32Array(rows).fill(NONE);
    this.objectives = new Int32Array(objectives).fill(NONE);
  }

  read(): Statement & Record<'lower' | 'upper', Float64Array> {
    for (let key = this.tokens.key(); key !== ''; key = this.tokens.key()) this.readSegment(key);
    this.checkComplete();
    const none = new Float64Array(0);
    const [lower, upper] = this.bounds ?? [none, none];
    const [rowLower, rowUpper] = this.rowBounds ?? [none, none];
    const { start, cost, rows, maximize, startMultipliers } = this;
    const linear = this.linear.triplets();
    const objective = this.objectives[this.chosenObjective] ?? NONE;
    return {
      start,
      lower,
      upper,
      rowLower,
      rowUpper,
      maximize,
      cost,
      linear,
      objective,
      rows,
      startMultipliers,
    };
  }

  private readSegment(key: string): void {
    if (key === 'C') this.readFunction(this.rows, this.index('row'));
    else if (key === 'O') this.readObjective();
    else if (key === 'V') this.expressions.readDefinition();
    else if (key === 'J') this.readLinearRow();
    else if (key === 'G') this.readCost();
    else if (key === 'b') this.bounds = this.readBounds(this.header.variables);
    else if (key === 'r') this.rowBounds = this.readBounds(this.header.rows);
    else if (key === 'x')
      this.readPairs('variable', (j, value) => {
        this.start[j] = value;
      });
    else if (key === 'd') this.readMultipliers();
    else if (key === 'k' || key === 'K') this.skipColumnCounts();
    else if (key === 'S') this.readSuffix();
    else if (key === 'F') this.refuseFunction();
    else if (key === 'L') throw this.tokens.error('logical constraints are not supported');
    else throw this.tokens.error(`${quoted(key)} does not start a segment of a .nl file`);
  }

  private readFunction(nodes: Int32Array, index: number): void {
    if (nodes[index] !== NONE) throw this.tokens.error('this segment is given twice');
    nodes[index] = this.expressions.read();
  }

  private readObjective(): void {
    const [index, sense] = [this.index('objective'), this.tokens.natural()];
    if (index === this.chosenObjective) this.maximize = sense !== 0;
    this.readFunction(this.objectives, index);
  }

  private readLinearRow(): void {
    const row = this.index('row');
    this.jacobianEntries += this.readPairs('variable', (j, value) => {
      if (value !== 0) this.linear.add(row, j, value);
    });
  }

  private readCost(): void {
    const isChosen = this.index('objective') === this.chosenObjective;
    this.gradientEntries += this.readPairs('variable', (j, value) => {
      if (isChosen) this.cost[j] += value;
    });
  }

  private readMultipliers(): void {
    this.readPairs('row', (i, value) => {
      this.startMultipliers ??= new Float64Array(this.header.rows);
      this.startMultipliers[i] = value;
    });
  }

  /** A count, and that many indices with their values. Returns the count. */
  private readPairs(of: 'variable' | 'row', take: (index: number, value: number) => void): number {
    const { tokens } = this;
    const count = tokens.natural();
    for (let k = 0; k < count; k++) {
      tokens.record();
      const index = this.index(of);
      const value = tokens.number(8);
      if (!Number.isFinite(value)) throw tokens.error(`the value for ${of} ${index} is infinite`);
      take(index, value);
    }
    return count;
  }

  private readBounds(count: number): Float64Array[] {
    const { tokens } = this;
    const [lower, upper] = [new Float64Array(count), new Float64Array(count)];
    for (let i = 0; i < count; i++) {
      // 0: both bounds, 1: upper, 2: lower, 3: neither, 4: equal.
      const kind = tokens.key();
      if (kind === '') throw tokens.error(`${CUT_OFF} in a list of bounds`);
      if (kind === '5') throw tokens.error('complementarity constraints are not supported');
      if (kind < '0' || kind > '4') throw tokens.error(`${quoted(kind)} is not a kind of bound`);
      lower[i] = kind === '1' || kind === '3' ? -Infinity : tokens.number(8);
      if (kind === '4') upper[i] = lower[i];
      else upper[i] = kind === '2' || kind === '3' ? Infinity : tokens.number(8);
    }
    return [lower, upper];
  }

  private skipColumnCounts(): void {
    // One fewer than the variables, so -1 if there are none.
    for (let left = this.tokens.number(4); left > 0; left--) {
      this.tokens.record();
      this.tokens.natural();
    }
  }

  private readSuffix(): void {
    const { tokens } = this;
    const [kind, count, name] = [tokens.natural(), tokens.natural(), tokens.name()];
    const on = SUFFIX_TARGETS[kind & 3];
    const values = new Map<number, number>();
    for (let k = 0; k < count; k++) {
      tokens.record();
      values.set(this.index(on), tokens.number(kind & REAL_SUFFIX ? 8 : 4));
    }
    if (on === 'variable' && SET_SUFFIXES.includes(name) && [...values.values()].some(Boolean)) {
      throw tokens.error(`special ordered sets (the suffix ${name}) are not supported`);
    }
    this.suffixes.push({ name, on, values });
  }

  private refuseFunction(): never {
    const { tokens } = this;
    // Its index, type and number of arguments come before the name.
    for (let k = 0; k < 3; k++) tokens.number(4);
    throw tokens.error(`the imported function ${quoted(tokens.name())} is not supported`);
  }

  private index(of: Suffix['on']): number {
    const index = this.tokens.natural();
    if (index >= this.sizes[of]) {
      throw this.tokens.error(`there is no ${of} ${index}: the header declares ${this.sizes[of]}`);
    }
    return index;
  }

  /** Nothing marks the end of a .nl file, so a cut between segments shows only in what is absent. */
  private checkComplete(): void {
    const { header } = this;
    const lacks = (part: string) => this.tokens.error(`${CUT_OFF}: it lacks ${part}`);
    if (this.rows.includes(NONE)) throw lacks(`segment C${this.rows.indexOf(NONE)}`);
    if (this.objectives.includes(NONE)) throw lacks(`segment O${this.objectives.indexOf(NONE)}`);
    if (header.rows > 0 && !this.rowBounds) throw lacks('the bounds of the rows (segment r)');
    if (header.variables > 0 && !this.bounds)
      throw lacks('the bounds of the variables (segment b)');
    if (this.jacobianEntries < header.jacobianEntries) throw lacks('entries of the Jacobian (J)');
    if (this.gradientEntries < header.gradientEntries) throw lacks('entries of the gradient (G)');
  }
}
