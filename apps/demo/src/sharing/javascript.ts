import { dataOf } from '../data.js';
import { keywordsIn } from '../keywords.js';
import type { TextSource } from '../protocol.js';

/** A program that solves the model with its data and options. */
export function javaScriptOf(source: TextSource, options: string): string {
  const keywords = keywordsIn(options);
  if (keywords.maximize !== undefined) {
    throw new Error('State "minimize" or "maximize" in the model, and not among the options.');
  }
  const lists = Array.from(dataOf(source).lists, ([name, list]) => {
    // Written plainly, this one key would set the object's prototype.
    const key = name === '__proto__' ? `['${name}']` : JSON.stringify(name);
    return `  ${key}: [${list.join(', ')}],\n`;
  });
  const settings = Object.entries(keywords.solverOptions()).map(
    ([name, value]) => `  ${name}: ${typeof value === 'number' ? value : JSON.stringify(value)},\n`,
  );
  const hasData = lists.length > 0;
  return `import { Model } from 'superbasic';

const text = \`${escaped(source.text)}\`;
${hasData ? `const where = {\n${lists.join('')}};\n` : ''}
const model = new Model(text${hasData ? ', { where }' : ''});
const solution = model.solve(${settings.length > 0 ? `{\n${settings.join('')}}` : ''});
console.log(solution.summary());
`;
}

/** For a template literal, which may itself stand in a page's script element. */
const escaped = (text: string) =>
  text.replace(/[\\`]|\$(?=\{)/g, '\\$&').replace(/<(?=[/!]|script)/gi, '\\x3C');
