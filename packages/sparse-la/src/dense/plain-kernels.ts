import type { Kernels } from './kernels.js';

/** The twins of the SIMD kernels, for small arrays and for pages that forbid WebAssembly. */
export class PlainKernels implements Kernels {
  constructor(private readonly data: Float64Array) {}

  dot(n: number, x: number, y: number): number {
    const { data } = this;
    let sum = 0;
    for (let i = 0; i < n; i++) sum += data[x + i] * data[y + i];
    return sum;
  }

  axpy(n: number, alpha: number, x: number, y: number): void {
    const { data } = this;
    for (let i = 0; i < n; i++) data[y + i] += alpha * data[x + i];
  }

  scale(n: number, alpha: number, x: number, y: number): void {
    const { data } = this;
    for (let i = 0; i < n; i++) data[y + i] = alpha * data[x + i];
  }

  rotate(n: number, cosine: number, sine: number, x: number, y: number): void {
    const { data } = this;
    for (let i = 0; i < n; i++) {
      const first = data[x + i];
      const second = data[y + i];
      data[x + i] = cosine * first + sine * second;
      data[y + i] = cosine * second - sine * first;
    }
  }

  largestMagnitude(n: number, x: number): number {
    const { data } = this;
    let largest = 0;
    for (let i = 0; i < n; i++) {
      const magnitude = Math.abs(data[x + i]);
      if (magnitude > largest) largest = magnitude;
    }
    return largest;
  }

  addProduct(
    rows: number,
    columns: number,
    alpha: number,
    a: number,
    stride: number,
    x: number,
    y: number,
  ): void {
    this.addColumns(rows, columns, alpha, a, stride, x, 1, y);
  }

  addTransposedProduct(
    rows: number,
    columns: number,
    alpha: number,
    a: number,
    stride: number,
    x: number,
    y: number,
  ): void {
    for (let j = 0; j < columns; j++) this.data[y + j] += alpha * this.dot(rows, a + j * stride, x);
  }

  subtractMatrixProduct(
    rows: number,
    columns: number,
    depth: number,
    a: number,
    aStride: number,
    b: number,
    bRowStep: number,
    bColumnStep: number,
    c: number,
    cStride: number,
    lower: boolean,
  ): void {
    for (let j = 0; j < columns; j++) {
      const top = lower ? j : 0;
      const column = c + j * cStride + top;
      this.addColumns(
        rows - top,
        depth,
        -1,
        a + top,
        aStride,
        b + j * bColumnStep,
        bRowStep,
        column,
      );
    }
  }

  /** y += alpha A x, for an x whose entries are `step` apart, four columns at a time. */
  private addColumns(
    rows: number,
    columns: number,
    alpha: number,
    a: number,
    stride: number,
    x: number,
    step: number,
    y: number,
  ): void {
    const { data } = this;
    for (; columns >= 4; columns -= 4, a += 4 * stride, x += 4 * step) {
      const x0 = alpha * data[x];
      const x1 = alpha * data[x + step];
      const x2 = alpha * data[x + 2 * step];
      const x3 = alpha * data[x + 3 * step];
      for (let i = 0, p = a; i < rows; i++, p++) {
        data[y + i] +=
          x0 * data[p] +
          x1 * data[p + stride] +
          x2 * data[p + 2 * stride] +
          x3 * data[p + 3 * stride];
      }
    }
    for (let j = 0; j < columns; j++)
      this.axpy(rows, alpha * data[x + j * step], a + j * stride, y);
  }
}
