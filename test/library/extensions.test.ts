// Extension functions in JavaScript, and the start and the assertions of a run, on every way in.

import { readFileSync } from 'node:fs';
import t from 'tap';
import { compile } from '#dist/library/index.js';
import { applyxslt } from '../cli/command.js';
import { formOf } from '../support/form.js';
import { makeSite, startOrigin, startServer } from '../support/server.js';
import { escaped, stylesheet, valueOf, writing } from '../support/xslt.js';

const calling = (select, version = '1.0') =>
  writing(`<xsl:value-of xmlns:x="urn:x" select="${escaped(select)}"/>`, { version });
const exampleIn = (page, language) =>
  new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'ms').exec(readFileSync(`docs/${page}`, 'utf8'))[1];

let count = 0;
const functions = {
  '{urn:x}show': (...args) => JSON.stringify(args),
  '{urn:x}parse': { call: JSON.parse, pure: true },
  '{urn:x}next': () => ++count,
  '{urn:x}fail': () => JSON.parse('{'),
  '{urn:x}late': () => Promise.reject(new Error('late')),
  '{urn:x}date': () => new Date(),
};
const run = async (select, version) =>
  (await compile(calling(select, version), { functions })).transform('<d a="1"><i>x</i><i>y</i></d>').text;

for (const version of ['1.0', '3.0']) {
  t.test(`values in XSLT ${version}`, async (t) => {
    const cases = {
      "x:show('a', 1.5, true(), /d/@a, //i, //none)": '["a",1.5,true,"1",["x","y"],null]',
      "x:parse('2') + 1": '3',
      "count(x:parse('[1, 2, 3]'))": '3',
      "count(x:parse('null'))": '0',
      "not(x:parse('false'))": 'true',
      "concat(function-available('x:show'), function-available('x:other'))": 'truefalse',
    };
    for (const [select, expected] of Object.entries(cases))
      t.equal(await run(select, version), expected, select);
    count = 0;
    t.equal(await run('count(//i[x:next() = 2])', version), '1', 'one that is not pure is called each time');
    for (const [name, message] of Object.entries({
      fail: /failed: /,
      late: /synchronous/,
      date: /must return/,
    }))
      await t.rejects(run(`x:${name}()`, version), {
        code: 'transform-failed',
        message,
        details: { line: 1 },
      });
  });
}

t.test('maps, arrays and function items', async (t) => {
  t.equal(
    await run(
      "x:show(map { 'k': [1, (2, 3)] }, xs:date('2020-01-02'))".replace(
        'xs:',
        'Q{http://www.w3.org/2001/XMLSchema}',
      ),
      '3.0',
    ),
    '[{"k":[1,[2,3]]},"2020-01-02"]',
  );
  t.equal(await run(`x:parse('{"k": 2000000}')?k, for-each(('1', '2'), x:parse#1)`, '3.0'), '2000000 1 2');
  const guarded = `<xsl:template match="/" xmlns:x="urn:x" use-when="function-available('x:show')">kept</xsl:template>`;
  t.match((await compile(stylesheet(guarded, '3.0'), { functions })).transform('<d/>').text, 'kept');
});

t.test('a table that is wrong', async (t) => {
  for (const table of [
    { show: String },
    { '{urn:x}a:b': String },
    { '{urn:x}f': 1 },
    { '{http://www.w3.org/2005/xpath-functions}doc': String },
  ])
    await t.rejects(compile(calling('1'), { functions: table }), TypeError);
  await t.rejects(
    startServer(t, { 'e.mjs': 'export default {', 'applyxslt.yaml': 'extensions: e.mjs' }),
    /cannot be loaded/,
  );
});

t.test("the manual's examples, in the server and the command", async (t) => {
  const upstream = await startOrigin(t, ({ url }, response) =>
    url === '/foreign.xsl' ? response.end(files['hash.xsl']) : response.writeHead(404).end(),
  );
  const each = (body, version?) => writing(`<xsl:for-each select="*">${body}</xsl:for-each>`, { version });
  const files = {
    'd.xml': '<d email="abc" name="a b&amp;é"/>',
    'extensions.mjs': exampleIn('extensions.md', 'js'),
    'java.mjs': exampleIn('servlet.md', 'js'),
    'hash.xsl': each(exampleIn('extensions.md', 'xml')),
    'hash3.xsl': each(exampleIn('extensions.md', 'xml'), '3.0'),
    'java.xsl': each(exampleIn('servlet.md', 'xml')),
    'dice.xsl': calling('x:dice()').replace('urn:x', 'urn:example'),
    'imports.xsl': stylesheet('<xsl:import href="foreign.xsl"/>'),
    'applyxslt.yaml': `extensions: extensions.mjs\nallowPostedStylesheets: true\nupstream: ${upstream.url}`,
  };
  const { request, root } = await startServer(t, files);
  const get = (name) => request(`/transform/d.xml?xslURL=/${name}.xsl`);
  // FIPS 180-2, appendix B.1.
  for (const name of ['hash', 'hash3'])
    t.match(await get(name), { text: /^ba7816bf8f01cfea/, headers: { etag: /"/ } });
  t.match(await get('dice'), { text: /^[1-6]$/, headers: { 'cache-control': 'no-store' } });
  for (const name of ['foreign', 'imports']) t.equal((await get(name)).status, 500, name);
  t.equal((await request('/transform', formOf({ xml: files['d.xml'], xsl: files['hash.xsl'] }))).status, 400);
  t.equal((await request('/extensions.mjs')).status, 404);

  // As java.net.URLEncoder documents it.
  const java = await applyxslt(root, ['transform', 'd.xml', '--xsl', 'java.xsl', '--extensions', 'java.mjs']);
  t.same([java.stdout, java.stderr], ['a+b%26%C3%A9', '']);
});

t.test('without a source, a run starts at xsl:initial-template', async (t) => {
  const files = {
    'starts.xsl': stylesheet(
      '<xsl:output method="text"/><xsl:template name="xsl:initial-template">begun</xsl:template>',
      '3.0',
    ),
    'other.xsl': writing(valueOf('.'), { version: '3.0' }),
  };
  for (const engine of ['xslt1', 'xslt30', 'saxon']) {
    t.equal((await compile(files['starts.xsl'], { engine })).transform(undefined).text, 'begun', engine);
    const other = await compile(files['other.xsl'], { engine });
    t.throws(() => other.transform(undefined), { code: 'no-source' }, engine);
  }
  const { request, root } = await startServer(t, files, { engine: 'native' });
  t.equal((await request('/transform?xslURL=/starts.xsl')).text, 'begun');
  t.match((await request('/transform?xslURL=/other.xsl')).json, { status: 404, code: 'no-source' });
  const transform = (name) => applyxslt(root, ['transform', '--xsl', name, '--engine', 'native']);
  t.match(await transform('starts.xsl'), { code: 0, stdout: 'begun' });
  t.match(await transform('other.xsl'), { code: 2, stderr: /name a document/ });
});

t.test('xsl:assert is checked if the setting says so', async (t) => {
  const files = { 'd.xml': '<d/>', 'a.xsl': writing('<xsl:assert test="false()"/>ok', { version: '3.0' }) };
  const FAILS = { w3cCode: 'XTMM9001' };
  t.equal((await compile(files['a.xsl'], { engine: 'native' })).transform('<d/>').text, 'ok');
  const checking = await compile(files['a.xsl'], { engine: 'native', assertions: true });
  t.throws(() => checking.transform('<d/>'), { details: FAILS });
  const { request } = await startServer(t, files, { assertions: true });
  t.match((await request('/transform/d.xml?xslURL=/a.xsl')).json, FAILS, 'with the engine unset too');
  const args = ['transform', 'd.xml', '--xsl', 'a.xsl', '--engine', 'native', '--assertions'];
  t.match(await applyxslt(makeSite(t, files), args), { code: 1, stderr: /XTMM9001/ });
});
