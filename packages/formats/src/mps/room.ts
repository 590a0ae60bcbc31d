import { limits } from '../limits.js';
import { Lines } from '../lines.js';

/** As in `E a`, with its line end. */
const SHORTEST_ROW = 4;

/** Refuses one more row or column, where there are `count` already. */
export function checkRoom(lines: Lines, count: number, things: string): void {
  if (count >= limits.dimension) {
    throw lines.error(`there are more ${things} than the limit of ${limits.dimension}`);
  }
}

/** Counts the rows below a ROWS heading, so that too many are refused before any is stored. */
export function checkRoomForRows({ text, end, number }: Lines): void {
  if (text.length - end < SHORTEST_ROW * limits.dimension) return;
  const ahead = Object.assign(new Lines(text), { end, number });
  let count = 0;
  while (ahead.advance()) {
    if (text[ahead.start] === '*') continue;
    ahead.word();
    // A line of one word is the next heading.
    if (!ahead.skipBlanks()) return;
    checkRoom(ahead, count++, 'rows');
  }
}
