// The library and the plugin as a user gets them. This needs the npm registry, or npm's cache.

import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import t from 'tap';
import { projectRoot, userEnvironment } from '../support/processes.js';

// Outside the project, so that nothing resolves to its node_modules.
const app = mkdtempSync(join(tmpdir(), 'applyxslt-library-'));
t.teardown(() => rmSync(app, { recursive: true, force: true }));
const env = { ...userEnvironment(), npm_config_prefer_offline: 'true', TMPDIR: app };

async function run(command, args, cwd = app) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

/** Unless `flags` say otherwise, the declarations of the package are checked too. */
async function compileAndRun(name, source, flags = []) {
  writeFileSync(join(app, `${name}.ts`), source);
  const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
  await run(process.execPath, [
    tsc,
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    ...flags,
    `${name}.ts`,
  ]);
  return run(process.execPath, [`${name}.js`]);
}

const stylesheet = (version, expression) =>
  `<p xsl:version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:value-of select="${expression}"/></p>`;

writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
mkdirSync(join(app, 'site'));
writeFileSync(join(app, 'site/first.xsl'), stylesheet('1.0', "concat('order ', */@id)"));
writeFileSync(join(app, 'site/second.xsl'), stylesheet('3.0', 'upper-case(.)'));
const [{ filename }] = JSON.parse(
  await run('npm', ['pack', '--json', '--pack-destination', app], projectRoot),
);
await run('npm', ['install', `./${filename}`]);

t.test("the library, without even Node's types", async (t) => {
  const output = await compileAndRun(
    'library',
    `import { ApplyXsltError, chain, compile, type Result, select, type TransformOptions } from 'applyxslt';
    const load = (name: string) => compile(new URL(name, import.meta.url));
    const both = chain(await load('site/first.xsl'), await load('site/second.xsl'));
    const result: Result = both.transform('<order id="7"/>', { output: { method: 'text' } });
    console.log(result.text, result.contentType, select('<a><b/></a>', 'count(//b)').text);
    // @ts-expect-error There is no such method.
    const wrong: TransformOptions = { output: { method: 'pdf' } };
    try {
      both.transform('<a>');
    } catch (error) {
      if (error instanceof ApplyXsltError) console.log(error.code, error.details.line);
    }`,
  );
  t.equal(output, 'ORDER 7 text/plain; charset=UTF-8 1\ndocument-malformed 1\n');
});

t.test('a PDF, with the fonts that were installed with it', async (t) => {
  const source = `import { renderPdf } from 'applyxslt/pdf';
    const { bytes, contentType } = await renderPdf(\`<root xmlns="http://www.w3.org/1999/XSL/Format">
      <layout-master-set><simple-page-master master-name="a"><region-body/></simple-page-master></layout-master-set>
      <page-sequence master-reference="a"><flow flow-name="xsl-region-body"><block>Żółw</block></flow></page-sequence>
    </root>\`);
    console.log(contentType, new TextDecoder().decode(bytes.subarray(0, 5)));`;
  t.equal(await compileAndRun('pdf', source), 'application/pdf %PDF-\n');
});

t.test('the script for browsers, which does nothing where there is no DOM', async (t) => {
  const source = "import 'applyxslt/browser'; console.log('XSLTProcessor' in globalThis);";
  t.equal(await compileAndRun('browser', source), 'false\n');
});

t.test('the plugin', async (t) => {
  const { dependencies, devDependencies } = JSON.parse(
    readFileSync(join(projectRoot, 'package.json'), 'utf8'),
  );
  await run('npm', [
    'install',
    `fastify@${dependencies.fastify}`,
    `@types/node@${devDependencies['@types/node']}`,
  ]);
  const output = await compileAndRun(
    'plugin',
    `import Fastify from 'fastify';
    import applyxslt, { type ApplyXsltOptions } from 'applyxslt/fastify';
    // @ts-expect-error There is no such engine.
    const wrong: ApplyXsltOptions = { engine: 'xalan' };
    const app = Fastify();
    const routes = [{ path: '/order', stylesheets: ['/first.xsl', '/second.xsl'], output: { method: 'text' as const } }];
    await app.register(applyxslt, { root: 'site', routes });
    app.get('/order', (_request, reply) => reply.type('text/xml').send('<order id="7"/>'));
    const url = await app.listen({ port: 0, host: '127.0.0.1' });
    for (const destination of ['document', 'empty']) {
      console.log(await (await fetch(url + '/order', { headers: { 'sec-fetch-dest': destination } })).text());
    }
    await app.close();`,
    ['--types', 'node', '--skipLibCheck'],
  );
  t.equal(output, 'ORDER 7\n<order id="7"/>\n');
});
