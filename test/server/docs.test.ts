// Holds the reference pages to the code.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { parse } from 'yaml';
import { serveCommand } from '#dist/cli/serve.js';
import { output, route } from '#dist/config/route-schema.js';
import { schema, settingPaths } from '#dist/config/schema.js';
import { loadSettings } from '#dist/config/settings.js';
import { statusOfCode } from '#dist/errors.js';
import { reservedParameters } from '#dist/server/request/parameters.js';
import { makeSite, startServer } from '../support/server.js';

const read = (page) => readFileSync(join('docs', page), 'utf8');

/** The rows of each table whose first column has this heading, as the name in that column and the next cell. */
function rowsOf(page, heading) {
  const tables = read(page)
    .match(/(?:^\|.*\n)+/gm)
    .map((table) =>
      table
        .trim()
        .split('\n')
        .map((row) => row.split('|').map((cell) => cell.trim())),
    );
  return tables
    .filter(([head]) => head[1] === heading)
    .flatMap((table) => table.slice(2).map(([, name, next]) => [name.replaceAll('`', ''), next]));
}
const namesOf = (rows) => rows.map(([name]) => name).sort();

t.test('error codes', async (t) => {
  t.strictSame(
    Object.fromEntries(rowsOf('errors.md', 'Code').map(([code, status]) => [code, Number(status)])),
    statusOfCode,
  );
});

t.test('settings and their defaults', async (t) => {
  const rows = [...rowsOf('configuration.md', 'Setting'), ...rowsOf('security.md', 'Setting')];
  t.same(
    namesOf(rows),
    [...new Set(settingPaths.map((path) => (path[0] === 'output' ? 'output' : path.join('.'))))].sort(),
  );
  for (const key of Object.keys(output.shape))
    t.match(read('configuration.md'), `\`${key}\``, `output.${key}`);

  const defaults = schema.parse({ version: 1, cacheControl: 'no-cache' });
  const shrinksInContainer = /^cache\.(?!enabled)|^limits\.(memory|queueBytes)/;
  for (const [name, cell] of rows) {
    if (
      !cell.startsWith('`') ||
      (shrinksInContainer.test(name) && process.constrainedMemory() < 2 ** 32 && process.constrainedMemory())
    )
      continue;
    const documented = name
      .split('.')
      .reduceRight((value, key) => ({ [key]: value }), parse(cell.slice(1, -1)));
    const valueIn = (settings) => name.split('.').reduce((value, key) => value[key], settings);
    t.same(valueIn(schema.parse(documented)), valueIn(defaults), name);
  }
});

t.test('flags, route keys, reserved parameters and metrics', async (t) => {
  const flags = rowsOf('configuration.md', 'Where')[0][1].match(/--[\w-]+/g);
  t.same(
    flags,
    serveCommand.options.map(({ long }) => long),
  );
  t.same(namesOf(rowsOf('routes.md', 'Key')), Object.keys(route.shape).sort());
  t.same(namesOf(rowsOf('routes.md', 'Condition')), Object.keys(route.shape.when.unwrap().shape).sort());
  const parameters = namesOf(rowsOf('http.md', 'Parameter')).filter((name) => !name.startsWith('servlet-'));
  t.same(parameters, Object.keys(reservedParameters).sort());
  const { text } = await (await startServer(t)).request('/metrics');
  t.same(namesOf(rowsOf('operations.md', 'Metric')), text.match(/(?<=^# TYPE )\w+/gm).sort());
});

t.test('each example of a configuration is a valid one', async (t) => {
  for (const page of readdirSync('docs').filter((name) => name.endsWith('.md'))) {
    for (const [, yaml] of read(page).matchAll(/^```yaml\n([^]*?)^```/gm)) {
      if (!Object.keys(parse(yaml)).some((key) => key in schema.shape)) continue;
      const root = makeSite(t, { 'a.yaml': yaml, 'fonts/a.ttf': '' });
      const environment = Object.fromEntries(
        yaml.match(/(?<=\$\{)\w+(?=\})/g)?.map((name) => [name, 'x']) ?? [],
      );
      t.doesNotThrow(
        () =>
          loadSettings({ options: { config: join(root, 'a.yaml'), root, stylesheets: root }, environment }),
        page,
      );
    }
  }
});
