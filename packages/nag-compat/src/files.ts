/* The one module that uses Node. Like `./internal`, its subpath carries no promise. */
import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { resolve } from 'node:path';
import type { Mode, Unit } from './units/table.js';

/** Gives a file new text. Whenever the process dies, the file holds all of the old or all of the new. */
export function replaceFile(path: string, text: string): void {
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) {
    // A device or a pipe must not be renamed over.
    writeFileSync(path, text);
    return;
  }
  const target = old ? realpathSync(path) : path;
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    withOpen(openSync(temporary, 'w', old?.mode), (descriptor) => {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    });
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** The start of a file: all of it, or else just over `limit` bytes. */
export function readUpTo(path: string, limit: number): Uint8Array {
  return withOpen(openSync(path, 'r'), (descriptor) => {
    const chunks: Uint8Array[] = [];
    for (let total = 0; total <= limit; ) {
      const chunk = new Uint8Array(65_536);
      const length = readSync(descriptor, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    return Buffer.concat(chunks);
  });
}

function withOpen<Value>(descriptor: number, use: (descriptor: number) => Value): Value {
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A file on a unit. As in Fortran, what it held is kept until the first write. */
export function openFile(file: string, mode: Mode): Unit {
  const path = resolve(file);
  const read = (limit: number) => readUpTo(path, limit);
  let descriptor = openSync(path, mode === 'read' ? 'r' : 'a');
  const stats = fstatSync(descriptor);
  if (stats.isDirectory()) {
    closeSync(descriptor);
    throw new Error('it is a directory');
  }
  const close = () => closeSync(descriptor);
  if (mode === 'read') return { read, close };

  let written = false;
  const replace = (text: string) => {
    replaceFile(path, text);
    const replaced = descriptor;
    descriptor = openSync(path, 'a');
    closeSync(replaced);
  };
  return {
    read,
    close,
    write(line) {
      if (!written && mode === 'write' && stats.isFile()) ftruncateSync(descriptor);
      written = true;
      writeFileSync(descriptor, `${line}\n`);
    },
    save(text) {
      // A unit that is also a log keeps its lines.
      if (written) writeFileSync(descriptor, text);
      else replace(text);
    },
    writeAll(text) {
      if (written || mode === 'append') writeFileSync(descriptor, text);
      else replace(text);
      written = true;
    },
  };
}
