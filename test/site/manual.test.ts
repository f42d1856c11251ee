// Runs the examples in the tutorial, and in the pages on the commands and the library.

import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import t from 'tap';
import { parseHtml } from '../support/html.js';
import { freePort, projectRoot, startListener, userEnvironment } from '../support/processes.js';
import { BROWSER, request, until } from '../support/server.js';

const scratch = t.testdir();
const env = { ...userEnvironment(), NODE: process.execPath, PROJECT: projectRoot, OUT: scratch };
const run = ([command, ...args], cwd = projectRoot) => promisify(execFile)(command, args, { cwd, env });
const shell = (code) => ['sh', '-ec', `applyxslt() { "$NODE" "$PROJECT/dist/cli/main.js" "$@"; }\n${code}`];
const read = (page) => readFileSync(join(projectRoot, 'docs', page), 'utf8');

function blocksOf(page, language) {
  return [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)]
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

checkBlocks('commands.md', 'sh', (code) => run(shell(code.replaceAll('/tmp/', '"$OUT"/'))), [
  /^sku,name.*session=abc123.*5$/s,
  /valid.xml: valid\n$/,
  /valid.xml: accepted/,
  / 0 failed\n$/,
  /10 rendered, \d+ copied, 0 failed\n$/,
]);

checkBlocks('library.md', 'js', (code) => run([process.execPath, '--input-type=module', '--eval', code]), [
  /^application\/vnd.google-earth.kml\+xml.*session=abc123/s,
  /^seven\n2\n$/,
  /^false 5 An order cannot be due/,
  /^application\/pdf\n$/,
  /<p>Hello, world<\/p>/,
  /^document-malformed 1\n$/,
  /^text\/html.* application\/rss\+xml/,
]);

t.test('tutorial.md', async (t) => {
  const cwd = join(scratch, 'tutorial');
  mkdirSync(cwd);
  const [write, select, transform, serve, ...others] = blocksOf('tutorial.md', 'sh');
  t.same(others, [], 'every command is run');
  await run(shell(write), cwd);
  t.match(await run(shell(select), cwd), { stdout: /^<\?xml.*\s*<title>Emma<\/title>\s*$/, stderr: /^$/ });
  const books = ['1815: Emma', '1851: Moby-Dick', '1897: Dracula'];
  t.same(parseHtml((await run(shell(transform), cwd)).stdout).texts('li'), books);

  const port = await freePort();
  const { url } = await startListener(t, port, shell(serve), {
    cwd,
    env: { ...env, APPLYXSLT_PORT: `${port}` },
  });
  const open = async (path) => (await request(url, path, { headers: BROWSER })).text;
  const [all, filtered, raw] = read('tutorial.md').match(/(?<=<http:\/\/127.0.0.1:8080)[^>]+/g);
  const page = parseHtml(await open(all));
  t.same(page.texts('li'), books);
  t.equal(all + page.attributes('a', 'href')[1], filtered);
  t.same(parseHtml(await open(filtered)).texts('li'), books.slice(1));
  t.equal(await open(raw), readFileSync(join(cwd, 'books.xml'), 'utf8'));

  const [, before, after] = /change `(.+?)` to `(.+?)`/.exec(read('tutorial.md'));
  const file = join(cwd, 'books.xsl');
  const original = readFileSync(file, 'utf8');
  for (const [edit, shown] of [
    [after, /Emma by Jane Austen/],
    [after.replace(')', ''), /<h1><span>500.*concat\(/s],
    [after, /Emma by Jane Austen/],
  ]) {
    writeFileSync(file, original.replace(before, edit));
    await t.resolves(
      until(async () => shown.test(await open(all))),
      edit,
    );
  }
});
