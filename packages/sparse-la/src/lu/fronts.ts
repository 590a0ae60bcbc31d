import type { ActiveMatrix } from './active-matrix.js';
import type { DenseBlock } from './dense-block.js';
import type { DiagonalPlan } from './diagonal-plan.js';

/** What a front leaves for its parent. The rows and columns that found no pivot come first. */
interface Contribution {
  readonly parent: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly delayedRows: number;
  readonly delayedColumns: number;
}

/** Multifrontal elimination of the nucleus. A pivot that fails its test waits for a later front. */
export class Fronts {
  /** Where in the front in hand each row and each column of the matrix lies. */
  private readonly placeOfRow: Int32Array;
  private readonly placeOfColumn: Int32Array;

  constructor(
    private readonly active: ActiveMatrix,
    private readonly block: DenseBlock,
    private readonly plan: DiagonalPlan,
  ) {
    this.placeOfRow = new Int32Array(active.factors.rows);
    this.placeOfColumn = new Int32Array(active.factors.columns);
  }

  eliminate(factorTolerance: number): void {
    const { block } = this;
    const { tree, largestFront, factorEntries } = this.plan;
    const { lower, upper } = this.active.factors;
    block.reserve(largestFront ** 2);
    lower.ensure(factorEntries + largestFront);
    upper.ensure(factorEntries + largestFront);
    const waiting: Contribution[] = [];
    for (let front = 0; front < tree.fronts; front++) {
      const children = waiting.splice(waiting.findLastIndex(({ parent }) => parent !== front) + 1);
      this.layOut(front, children);
      const data = block.clear();
      this.addOriginals(front, data);
      for (const child of children) this.addContribution(child, data);
      const rank = block.eliminate(factorTolerance);
      if (tree.parent[front] >= 0) waiting.push(this.contribution(tree.parent[front], rank, data));
    }
  }

  /** Lists the front's own variables, what its children have delayed, and its boundary. */
  private layOut(front: number, children: Contribution[]): void {
    const { block } = this;
    const { pivotStart, boundaryStart, boundary } = this.plan.tree;
    block.height = block.width = 0;
    for (let v = pivotStart[front]; v < pivotStart[front + 1]; v++) this.addVariable(v);
    for (const { rows, columns, delayedRows, delayedColumns } of children) {
      for (let i = 0; i < delayedRows; i++) block.rowAt[block.height++] = rows[i];
      for (let j = 0; j < delayedColumns; j++) block.columnAt[block.width++] = columns[j];
    }
    block.completeRows = block.height;
    block.completeColumns = block.width;
    for (let p = boundaryStart[front]; p < boundaryStart[front + 1]; p++)
      this.addVariable(boundary[p]);
    for (let i = 0; i < block.height; i++) this.placeOfRow[block.rowAt[i]] = i;
    for (let j = 0; j < block.width; j++) this.placeOfColumn[block.columnAt[j]] = j;
  }

  private addVariable(variable: number): void {
    const { block, plan } = this;
    const k = plan.tree.order[variable];
    block.rowAt[block.height++] = plan.rows[k];
    block.columnAt[block.width++] = this.active.nucleus[k];
  }

  private addOriginals(front: number, data: Float64Array): void {
    const { placeOfRow, placeOfColumn } = this;
    const { height } = this.block;
    const { nucleus } = this.active;
    const { tree, rows, below, above } = this.plan;
    for (let v = tree.pivotStart[front]; v < tree.pivotStart[front + 1]; v++) {
      for (let p = tree.columnStart[v]; p < tree.columnStart[v + 1]; p++) {
        const i = Math.max(tree.order[v], tree.order[tree.rowIndex[p]]);
        const j = Math.min(tree.order[v], tree.order[tree.rowIndex[p]]);
        data[placeOfColumn[nucleus[j]] * height + placeOfRow[rows[i]]] += below[tree.source[p]];
        data[placeOfColumn[nucleus[i]] * height + placeOfRow[rows[j]]] += above[tree.source[p]];
      }
    }
  }

  private addContribution({ rows, columns, values }: Contribution, data: Float64Array): void {
    const places = rows;
    for (let i = 0; i < rows.length; i++) places[i] = this.placeOfRow[rows[i]];
    for (let j = 0, p = 0; j < columns.length; j++) {
      const base = this.placeOfColumn[columns[j]] * this.block.height;
      for (let i = 0; i < places.length; i++) data[base + places[i]] += values[p++];
    }
  }

  private contribution(parent: number, rank: number, data: Float64Array): Contribution {
    const { height, width, rowAt, columnAt, completeRows, completeColumns } = this.block;
    const values = new Float64Array((height - rank) * (width - rank));
    for (let j = rank, p = 0; j < width; j++) {
      for (let i = rank; i < height; i++) values[p++] = data[j * height + i];
    }
    return {
      parent,
      rows: rowAt.slice(rank, height),
      columns: columnAt.slice(rank, width),
      values,
      delayedRows: completeRows - rank,
      delayedColumns: completeColumns - rank,
    };
  }
}
