import { readFileSync } from 'node:fs';
import t from 'tap';
import { parseHtml } from '../support/html.js';
import { BROWSER, startServer } from '../support/server.js';

const source = readFileSync(new URL('../../stylesheets/parts/look.xsl', import.meta.url), 'utf8');
const [look] = parseHtml(`<style>${source.split(/<!\[CDATA\[|\]\]>/)[1]}</style>`).texts('style');

const files = {
  'feed.xml': '<rss><channel><title>News</title></channel></rss>',
  'rules.sch': `<schema xmlns="http://purl.oclc.org/dsdl/schematron">
    <pattern><rule context="title"><assert test="false()">No.</assert></rule></pattern></schema>`,
};
const routes = [{ path: '/report', source: '/feed.xml', validate: '/rules.sch' }];
const { request } = await startServer(t, files, { dev: true, routes });

t.test('each kind of page carries the shared style within it', async (t) => {
  for (const [path, heading] of [
    ['/transform/feed.xml', 'rss'],
    ['/transform/feed.xml?xslURL=/stylesheets/feed.xsl', 'News'],
    ['/absent', '404 Not Found'],
    ['/report', '/feed.xml is not valid'],
    ['/_dev/', 'applyxslt workbench'],
  ]) {
    const page = parseHtml((await request(path, { headers: BROWSER })).text);
    t.same(page.texts('h1'), [heading]);
    t.ok(page.texts('style')[0].startsWith(look), path);
  }
});
