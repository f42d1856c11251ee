// Each line in cases/ is an expression and its result or error code. They are those of Functions and Operators 3.1,
// or of Saxon-HE 9.9 where the specification leaves a choice. test/system/xpath31-tables.test.ts checks that.

import { readdirSync, readFileSync } from 'node:fs';

const folder = new URL('cases/', import.meta.url);

function rowsOf(file) {
  const lines = readFileSync(new URL(file, folder), 'utf8').split(/\r?\n/);
  return lines.filter((line) => line !== '' && !line.startsWith('#')).map((line) => line.split('  ⇒  '));
}

export const rowsByFile = Object.fromEntries(readdirSync(folder).map((file) => [file, rowsOf(file)]));
