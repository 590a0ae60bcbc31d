import { OptionSet } from '@superbasic/nag-compat/internal';

/** Reads the text of an options file, and throws its first error. */
export function keywordsIn(text: string): OptionSet {
  const keywords = new OptionSet();
  const error = keywords.readFile(text).find(({ severity }) => severity === 'error');
  if (error) throw new Error(`Options, line ${error.line}: ${error.message}`);
  return keywords;
}
