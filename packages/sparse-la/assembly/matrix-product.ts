// C -= A B by blocks that fit the cache. Each block of A and of B is first packed into strips four
// wide, so that the innermost loop reads consecutive addresses and keeps a tile of C in registers.

import { bytes, multiplyAdd } from './memory';

const BLOCK_ROWS = 256;
const BLOCK_COLUMNS = 512;
const BLOCK_DEPTH = 100;
/** The packed blocks and one tile lie in this many pages at the end of the memory. */
const SCRATCH_PAGES = 10;

export function subtractMatrixProduct(
  rows: i32,
  columns: i32,
  depth: i32,
  a: i32,
  aStride: i32,
  b: i32,
  bRowStep: i32,
  bColumnStep: i32,
  c: i32,
  cStride: i32,
  lower: bool,
): void {
  const packedA = ((memory.size() - SCRATCH_PAGES) as usize) << 16;
  const packedB = packedA + bytes(BLOCK_ROWS * BLOCK_DEPTH);
  const spare = packedB + bytes(BLOCK_COLUMNS * BLOCK_DEPTH);
  for (let k = 0; k < depth; k += BLOCK_DEPTH) {
    const deep = min(BLOCK_DEPTH, depth - k);
    for (let left = 0; left < columns; left += BLOCK_COLUMNS) {
      const right = min(left + BLOCK_COLUMNS, columns);
      pack(
        right - left,
        deep,
        b + k * bRowStep + left * bColumnStep,
        bColumnStep,
        bRowStep,
        packedB,
      );
      for (let top = lower ? left : 0; top < rows; top += BLOCK_ROWS) {
        const bottom = min(top + BLOCK_ROWS, rows);
        pack(bottom - top, deep, a + k * aStride + top, 1, aStride, packedA);
        for (let j = left; j < right; j += 4) {
          const stripB = packedB + bytes((j - left) * deep);
          for (let i = lower ? max(top, j) : top; i < bottom; i += 4) {
            const stripA = packedA + bytes((i - top) * deep);
            const tile = c + j * cStride + i;
            const onDiagonal = lower && i === j;
            if (i + 4 <= bottom && j + 4 <= right && !onDiagonal) {
              subtractTile(deep, stripA, stripB, bytes(tile), bytes(cStride));
            } else {
              for (let p: usize = 0; p < 128; p += 16) v128.store(spare + p, f64x2.splat(0));
              subtractTile(deep, stripA, stripB, spare, 32);
              addPartOfTile(
                min(4, bottom - i),
                min(4, right - j),
                onDiagonal,
                spare,
                tile,
                cStride,
              );
            }
          }
        }
      }
    }
  }
}

/** Copies `width` lines of `depth` entries into strips of four lines, padded with zeros. */
function pack(width: i32, depth: i32, from: i32, lineStep: i32, depthStep: i32, to: usize): void {
  const across = bytes(lineStep);
  const along = bytes(depthStep);
  for (; width > 0; width -= 4, from += 4 * lineStep) {
    let p = bytes(from);
    if (width >= 4 && lineStep === 1) {
      for (let k = 0; k < depth; k++, p += along, to += 32) {
        v128.store(to, v128.load(p));
        v128.store(to, v128.load(p, 16), 16);
      }
    } else {
      for (let k = 0; k < depth; k++, p += along, to += 32) {
        f64.store(to, f64.load(p));
        f64.store(to, width > 1 ? f64.load(p + across) : 0, 8);
        f64.store(to, width > 2 ? f64.load(p + 2 * across) : 0, 16);
        f64.store(to, width > 3 ? f64.load(p + 3 * across) : 0, 24);
      }
    }
  }
}

/**
 * Subtracts the product of two strips from a 4 by 4 tile. It is exported only to stay a function of
 * its own, which the engine can optimise in the middle of the first large product.
 */
export function subtractTile(depth: i32, a: usize, b: usize, c: usize, step: usize): void {
  let upper0 = f64x2.splat(0);
  let upper1 = upper0;
  let upper2 = upper0;
  let upper3 = upper0;
  let lower0 = upper0;
  let lower1 = upper0;
  let lower2 = upper0;
  let lower3 = upper0;
  do {
    const upper = v128.load(a);
    const lower = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    upper0 = multiplyAdd(upper0, upper, factor);
    lower0 = multiplyAdd(lower0, lower, factor);
    factor = v128.load64_splat(b, 8);
    upper1 = multiplyAdd(upper1, upper, factor);
    lower1 = multiplyAdd(lower1, lower, factor);
    factor = v128.load64_splat(b, 16);
    upper2 = multiplyAdd(upper2, upper, factor);
    lower2 = multiplyAdd(lower2, lower, factor);
    factor = v128.load64_splat(b, 24);
    upper3 = multiplyAdd(upper3, upper, factor);
    lower3 = multiplyAdd(lower3, lower, factor);
    a += 32;
    b += 32;
  } while (--depth);
  subtractColumn(c, upper0, lower0);
  subtractColumn(c + step, upper1, lower1);
  subtractColumn(c + 2 * step, upper2, lower2);
  subtractColumn(c + 3 * step, upper3, lower3);
}

function subtractColumn(c: usize, upper: v128, lower: v128): void {
  v128.store(c, f64x2.sub(v128.load(c), upper));
  v128.store(c, f64x2.sub(v128.load(c, 16), lower), 16);
}

function addPartOfTile(
  rows: i32,
  columns: i32,
  lower: bool,
  tile: usize,
  c: i32,
  stride: i32,
): void {
  for (let j = 0; j < columns; j++) {
    for (let i = lower ? j : 0; i < rows; i++) {
      const entry = bytes(c + j * stride + i);
      f64.store(entry, f64.load(entry) + f64.load(tile + bytes(4 * j + i)));
    }
  }
}
