// Runs the examples in the pages on the commands and the library.

import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import t from 'tap';
import { projectRoot, userEnvironment } from '../support/processes.js';

const scratch = t.testdir();
const options = { cwd: projectRoot, env: { ...userEnvironment(), NODE: process.execPath, OUT: scratch } };
const run = (command, ...args) => promisify(execFile)(command, args, options);

function blocksOf(page, language) {
  const text = readFileSync(join(projectRoot, 'docs', page), 'utf8');
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter(([, name]) => name === language)
    .map(([, , code]) => code);
}

function checkBlocks(page, language, runBlock, outputs) {
  t.test(page, async (t) => {
    const blocks = blocksOf(page, language);
    t.equal(blocks.length, outputs.length, 'each example has an expected output');
    for (const [index, code] of blocks.entries()) {
      t.match(await runBlock(code), { stdout: outputs[index], stderr: /^$/ }, `example ${index + 1}`);
    }
  });
}

t.jobs = 2;

checkBlocks(
  'commands.md',
  'sh',
  (code) =>
    run(
      'sh',
      '-ec',
      `applyxslt() { "$NODE" dist/cli/main.js "$@"; }\n${code.replaceAll('/tmp/', '"$OUT"/')}`,
    ),
  [/^sku,name.*session=abc123.*5$/s, / 0 failed\n$/, /7 rendered, \d+ copied, 0 failed\n$/],
);

checkBlocks('library.md', 'js', (code) => run(process.execPath, '--input-type=module', '--eval', code), [
  /^application\/vnd.google-earth.kml\+xml.*session=abc123/s,
  /^seven\n2\n$/,
  /<p>Hello, world<\/p>/,
  /^document-malformed 1\n$/,
  /^text\/html.* application\/rss\+xml/,
]);
