import type { Redis } from 'ioredis';
import type { Notify } from '../place.js';
import { type Address, PASSWORD_VARIABLE } from './address.js';
import { QueueError } from './queue-error.js';

type Bull = typeof import('bullmq');

const CONNECT_SECONDS = 5;
const RETRY_MILLISECONDS = 500;

const CAUSES: Record<string, string | undefined> = {
  ECONNREFUSED: 'nothing listens there',
  ENOTFOUND: 'there is no such host',
  NOAUTH: `it wants a password: set ${PASSWORD_VARIABLE}`,
  WRONGPASS: 'it refuses the user or the password',
};

/**
 * Loads the optional packages, and connects. The first connection must succeed at once. After that
 * the client keeps trying, and commands wait for it.
 */
export async function connect(address: Address, notify: Notify) {
  const [bull, { Redis }] = await loadPeers();
  const redis = new Redis({
    ...address.server,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
    keepAlive: 10_000,
    // How long a closing socket that the server ignores may hold up the exit.
    disconnectTimeout: 100,
  });
  try {
    await firstContact(redis);
  } catch (error) {
    redis.disconnect();
    throw new QueueError(`cannot reach Redis at ${address.shown}: ${causeOf(error, address)}`);
  }
  reportOutages(redis, address, notify);
  return { bull, redis };
}

/** What went wrong, in words that are safe to print: a server may quote a command in its reply. */
export function causeOf(error: unknown, { server: { password } }: Address): string {
  const { code, message = String(error) } = error as NodeJS.ErrnoException;
  const cause = CAUSES[code ?? message.split(' ')[0]];
  return cause ?? (password ? message.replaceAll(password, '***') : message);
}

async function loadPeers(): Promise<[Bull, typeof import('ioredis')]> {
  // The names are not literals in the calls, so that a user's bundler does not go looking for them.
  const load = (name: string) => import(name);
  try {
    return [await load('bullmq'), await load('ioredis')];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new QueueError('a queue needs two more packages: npm install bullmq@6 ioredis');
  }
}

function firstContact(redis: Redis): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return new Promise((resolve, reject) => {
    const silence = new Error(`no answer in ${CONNECT_SECONDS} seconds`);
    timer = setTimeout(() => reject(silence), 1000 * CONNECT_SECONDS);
    // This listener stays, since an error with none would be printed.
    redis.on('error', reject);
    redis.connect().then(resolve, reject);
  }).finally(() => clearTimeout(timer));
}

function reportOutages(redis: Redis, { shown }: Address, notify: Notify): void {
  let isDown = false;
  redis.on('reconnecting', () => {
    if (!isDown) notify(`lost Redis at ${shown}, and trying again`);
    isDown = true;
  });
  redis.on('ready', () => {
    if (isDown) notify(`Redis at ${shown} is back`);
    isDown = false;
  });
}
