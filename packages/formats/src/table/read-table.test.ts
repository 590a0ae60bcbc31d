import { expect, test } from 'vitest';
import { listsFor, readTable, type TableOptions } from '../table.js';
import { refusal } from '../testing/outcomes.js';

const CLEAN = 'shop,t,y\nCafé,1,1250.5\nInn,2.5,-3\n';

const listsOf = (source: string | Uint8Array, options?: TableOptions) =>
  Object.fromEntries(
    Array.from(listsFor('t + y', readTable(source, options)), ([name, list]) => [name, [...list]]),
  );

test.each([
  ['commas', CLEAN],
  ['semicolons and decimal commas', 'shop;t;y\r\nCafé;1;1250,5\r\nInn;2,5;-3\r\n'],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['quoted decimal commas', 'shop,t,y\nCafé,1,"1.250,5"\nInn,"2,5",−3\n'],
  ['marks of thousands', 'shop,t,y\nCafé,1,"1,250.5"\nInn,2.5,-3'],
  ['a title', `Sales, by shop\n${CLEAN}`],
  ['a title as wide as the table', `Sales, by shop, in May\n\n${CLEAN}`],
  ['empty rows and columns', ',,,,\n,shop,t,y,\n,Café,1,1250.5,\n,,,,\n,Inn,2.5,-3,\n\n'],
  ['a declared delimiter', `sep=|\n${CLEAN.replaceAll(',', '|')}`],
  ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
])('a table with %s gives the same cells', (_, source) => {
  expect(listsOf(source)).toEqual({ t: [1, 2.5], y: [1250.5, -3] });
  expect(readTable(source).columns[0].cells).toEqual(['Café', 'Inn']);
});

test.each([
  ['y\n1,5\n2,25\n', [1.5, 2.25]],
  ['Heights\ny\n1.125\n2\n', [1.125, 2]],
  ['y;\n1,5;\n2;\n', [1.5, 2]],
  ['a;y\n1;1,125\n', [1.125]],
  ['a;y\n0,5;1.125\n', [1125]],
  ['a\ty\n0.5\t1.125\n', [1.125]],
])('in %j, y is %j', (text, y) => {
  expect(listsOf(text)).toEqual({ y });
});

test('a decimal mark that is given settles an ambiguous cell', () => {
  expect(listsOf('t\ty\n1\t1,500\n', { decimal: 'point' }).y).toEqual([1500]);
  expect(listsOf('t\ty\n1\t1,500\n', { decimal: 'comma' }).y).toEqual([1.5]);
});

test.each([
  ['Title\n\nt,y\n1,2\n\n3,n/a\n', 'row 6, column 2 ("y"): "n/a" is not a number'],
  ['t,y\n-,-\n1,2\n', 'row 2, column 1 ("t"): "-" is not a number'],
  ['t,y\n1,2\n3,\n4,5\n', 'row 3, column 2 ("y"): the cell is empty'],
  ['t,y\n1,0x10\n', '"0x10" is not a number'],
  ['t,y\n1,"1,500"\n', 'row 2, column 2 ("y"): "1,500" may be 1500 or 1.5'],
  ['t;y\n1;1.500\n', '"1.500" may be 1.5 or 1500'],
  ['t,y\n1,2\n3,4,5\n6,7\n', 'row 3 has 3 cells, but the header in row 1 has 2'],
  ['t,y\n1,2\n3,"4\n5,6\n', 'row 3: a quotation mark is not closed'],
  ['t,y,y\n1,2,3\n', 'two columns are named "y"'],
  ['1,2\n3,4\n', 'row 1 has numbers, but no row above it names'],
  ['t,y\n', 'there is no data below row 1'],
  ['\n', 'the table is empty'],
  ['PK\x03\x04', 'this is a workbook'],
])('%j is refused', (text, message) => {
  expect(refusal(() => listsOf(text))).toContain(message);
});

test('headers become names, and only those that the text uses are read as numbers', () => {
  const table = readTable('item,unit cost (€),2024,max\nbolt,2,3,none\nTotal,2,3,none\n');
  expect([...listsFor('max(unit_cost) + _2024[0] # by item', table).keys()]).toEqual([
    'unit_cost',
    '_2024',
  ]);
  expect(table.warnings).toEqual(['row 3 is labelled "Total", and is read as data']);
});

test('a long table keeps every cell, and the row of a fault', () => {
  const labels = Array.from({ length: 2500 }, (_, k) => `a "${k}"\nb`);
  const text = `label,t\n${labels.map((label, k) => `"${label.replaceAll('"', '""')}",${k}\n`).join('')}`;
  const [label, t] = readTable(text).columns;
  expect([label.cells, [...t.numbers()]]).toEqual([labels, [...labels.keys()]]);
  expect([2499, 0, 1024].map(label.cellAt)).toEqual([labels[2499], labels[0], labels[1024]]);
  expect(() => readTable(`${text}"open,1\n`)).toThrow('row 2502: a quotation mark is not closed');
});
