/* Loaded into another program with `--import`, to print its peak resident memory as it ends. */
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS / 1024));
