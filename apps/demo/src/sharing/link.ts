import { bytesOf } from '../file-bytes.js';
import type { Texts } from '../gallery/scenes.js';

/** What a link holds: the texts, and the scene whose picture suits them. */
export interface Shared extends Texts {
  readonly scene: string;
}

const PREFIX = '#share/';
const VERSION = '1';
const FIELDS = ['scene', 'text', 'options', 'data', 'decimal'] as const;
const MOST_CHARACTERS = 500_000;
const MOST_BYTES = 2 ** 22;
const DAMAGED = 'This link is cut off or damaged. Ask for it again.';

export const isShareLink = (hash: string): boolean => hash.startsWith(PREFIX);

/** The part of an address from its `#`, which a browser never sends to a server. */
export async function hashOf(shared: Shared): Promise<string> {
  const json = new Blob([JSON.stringify(shared, [...FIELDS])]);
  const packed = new Response(json.stream().pipeThrough(new CompressionStream('gzip')));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const payload = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  if (json.size > MOST_BYTES || payload.length > MOST_CHARACTERS) {
    throw new Error('The model and its data are too large for a link. Send them as files.');
  }
  return `${PREFIX}${VERSION}/${payload}`;
}

export async function sharedIn(hash: string): Promise<Shared> {
  const [version, payload = ''] = hash.slice(PREFIX.length).split('/', 2);
  if (version !== VERSION) {
    const later = `This link is of version ${version}, and this playground reads version ${VERSION}.`;
    throw new Error(/^\d{1,4}$/.test(version) ? later : DAMAGED);
  }
  if (payload.length > MOST_CHARACTERS) {
    throw new Error('This link is longer than the limit of 500,000 characters.');
  }
  const packed = orDamaged(() => atob(payload.replaceAll('-', '+').replaceAll('_', '/')));
  const file = new File([Uint8Array.from(packed, (byte) => byte.charCodeAt(0))], 'This link');
  const json = new TextDecoder().decode(await bytesOf(file, MOST_BYTES));
  const fields = orDamaged(() => new Map<string, unknown>(Object.entries(JSON.parse(json))));
  const [scene, text, options, data, decimal] = FIELDS.map((name) => {
    const value = fields.get(name);
    if (typeof value !== 'string') throw new Error(DAMAGED);
    return value;
  });
  return { scene, text, options, data, decimal };
}

function orDamaged<Value>(read: () => Value): Value {
  try {
    return read();
  } catch {
    throw new Error(DAMAGED);
  }
}
