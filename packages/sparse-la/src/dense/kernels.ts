/**
 * Dense kernels on one array. A vector is given by its offset in that array. A matrix is stored by
 * columns, and is given by the offset of its first entry and the stride from column to column.
 * What a kernel writes must not overlap its other arguments, and nothing is checked.
 */
export interface Kernels {
  /** x'y */
  dot(n: number, x: number, y: number): number;
  /** y += alpha x */
  axpy(n: number, alpha: number, x: number, y: number): void;
  /** y = alpha x, where y may overlap x if it starts no later. */
  scale(n: number, alpha: number, x: number, y: number): void;
  /** (x, y) = (cosine x + sine y, cosine y - sine x) */
  rotate(n: number, cosine: number, sine: number, x: number, y: number): void;
  /** The largest |x_i| that is not NaN, or 0. */
  largestMagnitude(n: number, x: number): number;
  /** y += alpha A x */
  addProduct: MatrixVectorKernel;
  /** y += alpha A'x */
  addTransposedProduct: MatrixVectorKernel;
  /**
   * C -= A B, where A is `rows` by `depth`, and B(k, j) is at `b + k * bRowStep + j * bColumnStep`,
   * so that B may be stored either way. With `lower`, entries of C above its diagonal are left.
   */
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
  ): void;
}

/** A kernel on a matrix A of `rows` by `columns`. */
type MatrixVectorKernel = (
  rows: number,
  columns: number,
  alpha: number,
  a: number,
  stride: number,
  x: number,
  y: number,
) => void;
