import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { DiskCache } from '#dist/engines/saxon/disk-cache.js';
import { factsOf } from '#dist/engines/saxon/sef.js';
import { ApplyXsltError } from '#dist/errors.js';
import { BASE, compile, rejectionOf, stylesheet, templates, temporaryFolder } from './harness.js';

const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const IXSL = 'http://saxonica.com/ns/interactiveXSLT';

t.jobs = 2;

t.test('modules are read through the resolver, also when the cache has them', async (t) => {
  const cacheDirectory = join(temporaryFolder(), 'cache');
  const files = {
    'main.xsl': Buffer.from(
      `\uFEFF${stylesheet(
        `<xsl:import href="lib/a.xsl"/><xsl:include href="page.xml#style"/>
        <xsl:output indent="no" cdata-section-elements="a p:b" standalone="omit"/>
        <xsl:variable name="note" static="yes" select="unparsed-text('note.txt')"/>
        <xsl:template match="/"><xsl:value-of select="$a, $b, $note"/></xsl:template>`,
        'xmlns:p="urn:p"',
      )}`,
      'utf16le',
    ),
    'lib/a.xsl': Buffer.from(
      `<?xml version="1.0" encoding="windows-1252"?>\r\n<!DOCTYPE x SYSTEM "names.dtd">${stylesheet(
        `<xsl:output method="text" indent="yes" media-type="text/csv"/><xsl:variable name="a">\x80&name;</xsl:variable>`,
      )}`,
      'latin1',
    ),
    'lib/names.dtd': '<!ENTITY name "one">',
    'page.xml': `<page>${stylesheet('<xsl:variable name="b" select="2"/>', 'id="style"')}</page>`,
    'note.txt': 'noted',
  };
  const reads = ['main.xsl', 'lib/a.xsl', 'page.xml', 'note.txt'].map((name) => `saxon-module ${name}`);
  const first = await compile(files, { cacheDirectory });
  t.same(first.resolver.log.toSorted(), [...reads, 'entity lib/names.dtd'].sort());
  t.equal(first.run().text, '€one 2 noted');
  t.strictSame(first.compiled.output, {
    method: 'text',
    indent: false,
    mediaType: 'text/csv',
    cdataSectionElements: ['a', '{urn:p}b'],
  });
  t.equal(statSync(cacheDirectory).mode & 0o777, 0o700);

  const again = await compile(files, { cacheDirectory });
  t.equal(again.compiled.program, first.compiled.program, 'the same build time is in both');
  t.same(again.resolver.log, first.resolver.log);

  const refusal = new ApplyXsltError('refused', 'No longer.');
  t.equal(await rejectionOf(compile({ ...files, 'page.xml': refusal }, { cacheDirectory })), refusal);
  const edited = await compile({ ...files, 'lib/names.dtd': '<!ENTITY name "two">' }, { cacheDirectory });
  t.equal(edited.run().text, '€two 2 noted');
});

t.test('an embedded, simplified stylesheet, and a cache that cannot be written', async (t) => {
  const blocker = join(temporaryFolder(), 'file');
  writeFileSync(blocker, '');
  const { run, compiled } = await compile(
    { 'page.xml': `<page ${XSL}><p id="s" xsl:version="3.0"><xsl:value-of select="name(*)"/></p></page>` },
    { entry: 'page.xml#s', cacheDirectory: join(blocker, 'cache') },
  );
  t.match(run().text, /<p id="s">a<\/p>$/);
  t.equal(compiled.isSelfContained, true);
  t.match(compiled.warnings, [{ message: /not kept/ }]);
});

const failures = {
  'a bad expression': [
    {
      'main.xsl': stylesheet('<xsl:import href="x/main.xsl"/>'),
      'x/main.xsl': templates({ a: '\n<a/> <b c="{1 +}"/>' }),
    },
    {
      code: 'stylesheet-invalid',
      details: { w3cCode: 'XPST0003', file: `${BASE}x/main.xsl`, line: 3, column: 6 },
    },
  ],
  'an unknown instruction': [
    { 'main.xsl': templates({ a: '\n\n  <xsl:nope\n/>' }) },
    {
      message: /^xsl:nope is not/,
      details: { w3cCode: 'XTSE0010', file: `${BASE}main.xsl`, line: 4, column: 3 },
    },
  ],
  'a missing import': [
    { 'main.xsl': stylesheet('\n<xsl:import href="no.xsl"/>') },
    { code: 'stylesheet-invalid', message: /no\.xsl/, details: { w3cCode: 'XTSE0165', line: 3 } },
  ],
  'an ill-formed import': [
    { 'main.xsl': stylesheet('<xsl:import href="bad.xsl"/>'), 'bad.xsl': '<a>\n</b>' },
    { code: 'stylesheet-invalid', details: { file: `${BASE}bad.xsl`, line: 2 } },
  ],
  'no stylesheet': [{}, { code: 'stylesheet-not-found' }],
  'the ixsl namespace': [{ 'main.xsl': stylesheet('', `xmlns:i="${IXSL}"`) }, { code: 'refused' }],
  'the ixsl namespace, spelled in an expression': [
    { 'main.xsl': templates({ a: `<a b="{Q{${IXSL.replace('X', '&#88;')}}eval('1')}"/>` }) },
    { code: 'refused', details: { line: 2 } },
  ],
};
for (const [name, [files, expected]] of Object.entries(failures)) {
  t.test(name, async (t) => t.match(await rejectionOf(compile(files)), expected));
}

t.test('JavaScript where it is allowed', async (t) => {
  const files = {
    'main.xsl': templates({ a: `<xsl:value-of select="i:eval('6 * 7')"/>` }, '', `xmlns:i="${IXSL}"`),
  };
  const { call } = await compile(files, { allowJavaScript: true });
  t.match(call('a'), { text: /42$/, volatile: true });
  t.equal((await rejectionOf(compile(files))).code, 'refused', 'the cache does not let it through');
});

t.test('each way to the clock, to random numbers and to a resource shows in the compiled form', async (t) => {
  const using = (...expressions) => expressions.map((expression) => `<a b="{${expression}}"/>`);
  const bodies = {
    volatile: using(
      'current-date()',
      'current-time()',
      'year-from-dateTime(current-dateTime())',
      'random-number-generator()?number',
      'current-date#0()',
    ),
    reads: [
      ...using(
        'doc(.)',
        'doc-available(.)',
        'document(.)',
        'doc(?)(.)',
        'json-doc(.)',
        'unparsed-text-lines(.)',
      ),
      '<xsl:source-document href="a"><a/></xsl:source-document>',
      `<xsl:merge><xsl:merge-source for-each-source="'a'" select="*"><xsl:merge-key select="."/></xsl:merge-source>
        <xsl:merge-action/></xsl:merge>`,
    ],
    'volatile reads': [...using('function-lookup(node-name(), 0)()'), '<xsl:evaluate xpath="."/>'],
    '': using('name()'),
  };
  const cases = Object.entries(bodies).flatMap(([facts, list]) => list.map((body) => ({ facts, body })));
  const { compiled } = await compile({
    'main.xsl': templates(Object.fromEntries(cases.map(({ body }, index) => [`t${index}`, body]))),
  });
  t.equal(compiled.isSelfContained, false);
  const components = JSON.parse(compiled.program).sef.C;
  for (const [index, { facts, body }] of cases.entries()) {
    const found = factsOf(components.find(({ C }) => C[0].name === `Q{}t${index}`));
    t.equal(['volatile', 'reads'].filter((fact) => found[fact]).join(' '), facts, body);
  }
});

t.test('the disk cache', async (t) => {
  const folder = temporaryFolder();
  const cache = new DiskCache(folder, 2500);
  await cache.set('old', 'o'.repeat(1000));
  const [old] = readdirSync(folder);
  utimesSync(join(folder, old), 1, 1);
  writeFileSync(join(folder, 'unrelated'), 'u'.repeat(5000));
  for (const key of ['a', 'b']) await cache.set(key, key.repeat(1000));
  t.same(await Promise.all(['old', 'a'].map((key) => cache.get(key))), [undefined, 'a'.repeat(1000)]);
  t.ok(readdirSync(folder).includes('unrelated'));

  chmodSync(folder, 0o777);
  t.same(
    [await cache.get('a'), await cache.set('c', 'c')],
    [undefined, false],
    'a shared folder is not used',
  );
  chmodSync(folder, 0o700);

  for (const name of readdirSync(folder)) writeFileSync(join(folder, name), 'x', { flag: 'a' });
  t.equal(await cache.get('a'), undefined, 'a damaged entry is a miss');
});

t.test('the process is left as it was', async (t) => {
  const script = `
    import { saxonEngine } from '#dist/engines/saxon/index.js';
    const { write } = process.stdout;
    const bytes = Buffer.from(${JSON.stringify(templates({ a: '<a><xsl:message select="trace(1)"/></a>' }))});
    const resolver = { read: (uri) => ({ uri, bytes }) };
    const saxon = { cacheDirectory: ${JSON.stringify(temporaryFolder())} };
    const compiled = await saxonEngine.compile('${BASE}main.xsl', { resolver, saxon });
    saxonEngine.load(compiled).run({ resolver, initialTemplate: 'a' }, { start() {}, write() {} });
    console.log(write === process.stdout.write, Reflect.ownKeys(globalThis).map(String).join());`;
  // tap hooks into child processes, and on Node 24 sets globals of its own at their first require().
  const outputOf = (code) =>
    String(execFileSync(process.execPath, ['--input-type=module', '-e', code])).replace(
      /,Symbol\(@tapjs[^)]*\)/g,
      '',
    );
  t.equal(outputOf(script), outputOf('console.log(true, Reflect.ownKeys(globalThis).map(String).join())'));
});
