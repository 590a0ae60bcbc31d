import { QueueError } from './queue-error.js';

export const PASSWORD_VARIABLE = 'SUPERBASIC_REDIS_PASSWORD';
const USUAL_PORT = 6379;

export interface Address {
  /** The URL without the user and the password, for messages. */
  readonly shown: string;
  readonly server: {
    readonly host: string;
    readonly port: number;
    readonly db: number;
    readonly username?: string;
    readonly password?: string;
    readonly tls?: object;
  };
}

/** A refusal does not quote the text, in which a password might stand anywhere. */
export function addressOf(text: string, environment = process.env): Address {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const database = url && /^\/?(\d*)$/.exec(url.pathname);
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || !database || url.search || url.hash)
    throw malformed();
  const port = url.port ? Number(url.port) : USUAL_PORT;
  const db = Number(database[1]);
  return {
    shown: `${url.protocol}//${url.hostname}:${port}${db ? `/${db}` : ''}`,
    server: {
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port,
      db,
      username: decoded(url.username) || undefined,
      password: decoded(url.password) || environment[PASSWORD_VARIABLE] || undefined,
      tls: url.protocol === 'rediss:' ? {} : undefined,
    },
  };
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw malformed();
  }
}

function malformed(): QueueError {
  return new QueueError(
    `the queue must be given as redis://HOST:PORT, or rediss:// for TLS. Put any password in ${PASSWORD_VARIABLE}, or percent-encode it in the URL`,
  );
}
