// Copies the playground and its logo into the site.
import { cpSync, rmSync } from 'node:fs';

cpSync('../apps/demo/src/logo.svg', 'public/logo.svg');
rmSync('public/demo', { recursive: true, force: true });
cpSync('../apps/demo/dist', 'public/demo', { recursive: true });
