// The SIMD kernels, in AssemblyScript. src/dense/kernels.ts gives their contracts.
// After an edit, run `pnpm kernels` in this package.

export { subtractMatrixProduct, subtractTile } from './matrix-product';
export { addProduct, addTransposedProduct } from './matrix-vector';
export { axpy, dot, largestMagnitude, rotate, scale } from './vector';
