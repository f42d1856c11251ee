// A folder as a collection. Saxon-HE gives the same members, though in no fixed order.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { compile } from '#dist/library/index.js';
import { applyxslt } from '../cli/command.js';
import { makeSite, startOrigin, startServer } from '../support/server.js';
import { aSecond } from '../support/transformer.js';
import { escaped, stylesheet, valueOf, writing } from '../support/xslt.js';

const showing = (select) => writing(valueOf(escaped(select)), { version: '3.0' });
const LIST = showing("collection('parts?select=*.xml;recurse=yes')");
const files = {
  'd.xml': '<d/>',
  'list.xsl': LIST,
  'parts/b é.xml': '<p>plum</p>',
  'parts/a.xml': '<p>pear</p>',
  'parts/c.xhtml': '<p>page</p>',
  'parts/more/d.xml': '<p>deep</p>',
  'mixed/a.json': '{"k": "json"}',
  'mixed/b.txt': 'text',
  'mixed/c.xml': '<p>broken',
};

t.test('options', async (t) => {
  const baseUrl = pathToFileURL(`${makeSite(t, files)}/`);
  const messages = [];
  const onMessage = (text) => messages.push(text);
  const run = async (select) =>
    (await compile(showing(select), { baseUrl })).transform('<d/>', { onMessage }).text;
  const cases = {
    "collection('parts')": 'pear plum page',
    "collection('parts/?select=*.xml')": 'pear plum',
    "collection('parts?select=?.(xml|xhtml)&recurse=yes')": 'pear page deep',
    "collection('parts?match=[^a].*%5C.xml')": 'plum',
    "collection('parts?select=none')": '',
    "uri-collection('parts?select=b*') ! tokenize(., '/')[last()]": 'b%20%C3%A9.xml',
    "collection('parts')[1] is doc('parts/a.xml')": 'true',
    "collection('mixed?on-error=ignore') ! (if (. instance of map(*)) then ?k else .)": 'json text',
    "collection('mixed?select=c*;content-type=text/plain')": '<p>broken',
    "count(collection('mixed?on-error=warning'))": '2',
  };
  for (const [select, expected] of Object.entries(cases)) t.equal(await run(select), expected, select);
  t.match(messages, [/leaves out a file.*c\.xml/]);
  const faults = {
    mixed: 'FODC0002',
    absent: 'FODC0002',
    'parts?selct=*': 'FODC0004',
    'parts?match=(': 'FODC0004',
  };
  for (const [uri, w3cCode] of Object.entries(faults))
    await t.rejects(run(`count(collection('${uri}'))`), { details: { w3cCode } }, uri);
});

t.test('the command', async (t) => {
  t.match(await applyxslt(makeSite(t, files), ['transform', 'd.xml', '--xsl', 'list.xsl']), {
    stdout: /^pear plum deep$/,
  });
});

t.test('the server lists public files, for its own stylesheets, and sees a new one', async (t) => {
  const upstream = await startOrigin(t, ({ url }, response) =>
    url === '/foreign.xsl' ? response.end(LIST) : response.writeHead(404).end(),
  );
  const { request, write, root } = await startServer(
    t,
    {
      ...files,
      'parts/.draft.xml': '<p>hidden</p>',
      'imports.xsl': stylesheet('<xsl:import href="foreign.xsl"/>', '3.0'),
      'disk.xsl': writing(valueOf('collection($uri)'), { version: '3.0', parameters: ['uri'] }),
    },
    { upstream: upstream.url },
  );
  const list = () => request('/transform/d.xml?xslURL=/list.xsl');
  t.match(await list(), { text: /^pear plum deep$/, headers: { 'x-xslt-engine': 'xslt30' } });
  t.match((await list()).headers['server-timing'], 'cache;desc=hit');
  write({ 'parts/more/e.xml': '<p>new</p>' });
  await aSecond();
  t.equal((await list()).text, 'pear plum deep new');

  for (const name of ['foreign', 'imports'])
    t.equal((await request(`/transform/d.xml?xslURL=/${name}.xsl`)).status, 403, name);
  t.equal(
    (await request(`/transform/d.xml?xslURL=/disk.xsl&uri=${pathToFileURL(join(root, 'parts'))}`)).status,
    403,
  );
});
