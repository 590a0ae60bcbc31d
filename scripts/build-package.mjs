// Builds the package in the current folder. Its tsc then adds the declarations.
import { rmSync } from 'node:fs';
import { bundle } from './bundle.mjs';

rmSync('dist', { recursive: true, force: true });
await bundle(process.cwd(), 'dist');
