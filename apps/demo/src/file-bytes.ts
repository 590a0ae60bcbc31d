import { limits } from '@superbasic/formats';

/** The bytes of a file, expanded if it is gzipped. Expansion ends as soon as it passes the limit. */
export async function bytesOf(file: File, limit: number = limits.size): Promise<Uint8Array> {
  const tooLarge = `larger than the limit of ${limit / 2 ** 20} MiB`;
  const refuse = (fault: string): never => {
    throw new Error(`${file.name}: ${fault}.`);
  };
  if (file.size > limit) refuse(`the file is ${tooLarge}`);
  const bytes = new Uint8Array(
    await file.arrayBuffer().catch(() => refuse('it is a folder, or has changed: open it again')),
  );
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;

  const reader = inSips(bytes).pipeThrough(new DecompressionStream('gzip')).getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (;;) {
    const { value } = await reader
      .read()
      .catch(() => refuse('the gzip data is cut off or damaged'));
    if (!value) return joined(chunks, size);
    chunks.push(value);
    size += value.length;
    if (size <= limit) continue;
    await reader.cancel();
    refuse(`once expanded, the file is ${tooLarge}`);
  }
}

/** A browser expands each chunk whole, up to a thousandfold, so the chunks must be small. */
function inSips(bytes: Uint8Array<ArrayBuffer>): ReadableStream<BufferSource> {
  let start = 0;
  return new ReadableStream({
    pull(controller) {
      const sip = bytes.subarray(start, start + 2 ** 14);
      start += sip.length;
      if (sip.length > 0) controller.enqueue(sip);
      else controller.close();
    },
  });
}

function joined(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const whole = new Uint8Array(size);
  let start = 0;
  for (const chunk of chunks) {
    whole.set(chunk, start);
    start += chunk.length;
  }
  return whole;
}
