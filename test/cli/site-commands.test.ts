import { existsSync, readdirSync, readFileSync } from 'node:fs';
import t from 'tap';
import { applyxslt, styled, xsl } from './command.js';

const making = (output, content) =>
  xsl(`<xsl:output ${output}/><xsl:template match="/">${content}</xsl:template>`);
const page = making('method="html" indent="no"', '<p><xsl:value-of select="."/></p>');

const folder = t.testdir({
  good: {
    'index.xml': styled('/page.xsl'),
    'page.xsl': page,
    'table.xsl': making('method="text" media-type="text/csv"', 'a,b'),
    'strict.xsl': making('method="xml"', '<html xmlns="http://www.w3.org/1999/xhtml"/>'),
    'plain.xml': '<a>routed</a>',
    'site.css': 'p {}',
    '.secret': 'hidden',
    'applyxslt.yaml': 'routes:\n  - path: /plain.xml\n    stylesheets: [/page.xsl]\n',
    'sub dir': {
      'é#1.xml': styled('../table.xsl'),
      'strict.xml': styled('../strict.xsl'),
      loop: t.fixture('symlink', '..'),
      outside: t.fixture('symlink', '../../bad'),
    },
  },
  bad: {
    'a.xml': styled('broken.xsl'),
    'b.xml': styled('page.xsl', '<a>\n</b>'),
    'c.xml': styled('none.xsl'),
    'd.xml': styled('page.xsl'),
    'broken.xsl': making('', '\n<xsl:value-of select="1 +"/>'),
    'page.xsl': page,
  },
  clashing: {
    'a.xml': styled('page.xsl'),
    'a.html': 'by hand',
    'b.xml': styled('page.xsl'),
    'c.xml': styled('page.xsl'),
    'c.html': '',
    'c.xml.html': '',
    'b.rss': styled('page.xsl'),
    'page.xsl': page,
  },
  unstyled: {
    'book.xml': styled('page.xsl', '<!DOCTYPE a [<!ENTITY part SYSTEM "part.xml">]><a>&part;</a>'),
    'part.xml': '<one/><two/>',
    'torn.xml': '<a>\n<b></a>',
    'page.xsl': page,
    'applyxslt.yaml': 'routes: [{ path: /made, source: none, stylesheets: /absent.xsl }]',
  },
  bare: { feed: styled('page.xsl'), notes: 'Not XML.', 'page.xsl': page },
  nested: { 'a.xml': styled('page.xsl'), 'page.xsl': page },
});
const run = (...args) => applyxslt(folder, args);
const read = (name) => readFileSync(`${folder}/${name}`, 'utf8');
const listing = (name) => readdirSync(`${folder}/${name}`, { recursive: true }).sort();

t.jobs = 2;

t.test('check tells what happens to each document', async (t) => {
  const { code, stdout } = await run('check', 'good');
  t.equal(code, 0);
  t.same(stdout.split('\n'), [
    'ok    /index.xml -> /page.xsl (xslt1, text/html)',
    'as-is /plain.xml',
    'ok    /sub dir/strict.xml -> /strict.xsl (xslt1, text/xml)',
    'ok    /sub dir/é#1.xml -> /table.xsl (xslt1, text/csv)',
    '3 transformed, 1 sent as they are, 0 failed',
    '',
  ]);
  const routed = await run('check', 'good', '--config', 'good/applyxslt.yaml');
  t.match(routed.stdout, 'ok    /plain.xml -> /page.xsl (xslt1, by a route, text/html)');
});

t.test('check gives every failure its place', async (t) => {
  const { code, stdout } = await run('check', 'bad');
  t.equal(code, 1);
  t.match(stdout, /^FAIL {2}\/a\.xml.*\n +bad\/broken\.xsl:2:\d+: error/m);
  t.match(stdout, /^FAIL {2}\/b\.xml.*\n +bad\/b\.xml:2:\d+: error/m);
  t.match(stdout, /^FAIL {2}\/c\.xml.*\n.*none\.xsl/m);
  t.match(stdout, /\n1 transformed, 0 sent as they are, 3 failed\n$/);
  t.match(await run('check', 'absent'), { code: 2, stderr: /no folder/ });
});

t.test('check finds faults that no styled document leads to', async (t) => {
  const { code, stdout } = await run('check', 'unstyled', '--config', 'unstyled/applyxslt.yaml');
  t.equal(code, 1);
  t.match(stdout, /^as-is \/part\.xml$/m, 'an entity is no document');
  t.match(stdout, /^FAIL {2}\/torn\.xml\n +unstyled\/torn\.xml:2:\d+: error/m);
  t.match(stdout, /^FAIL .*configuration.*\n.*absent\.xsl/m);
  t.match(stdout, /\n1 transformed, 1 sent as they are, 2 failed\n$/);
});

t.test('--exclude leaves out files and folders', async (t) => {
  t.match((await run('check', 'unstyled')).stdout, 'leave it out with --exclude /torn.xml');
  t.has(await run('check', 'unstyled', '--exclude', '/torn.xml'), { code: 0 });
  const patterns = ['*.xsl', 'sub dir/é*', 'strict.xml', './site.css', 'applyxslt.yaml'];
  await run('build', 'good', '--out', 'out-some', ...patterns.flatMap((pattern) => ['--exclude', pattern]));
  t.same(listing('out-some'), ['index.html', 'index.xml', 'plain.xml']);
  t.match((await run('check', 'good', '--exclude', 'sub dir/')).stdout, /\n1 transformed, 1 sent/);
  t.match(await run('check', 'good', '--exclude', '{'), { code: 2, stderr: /--exclude/ });
});

t.test('build renders documents and copies what is public', async (t) => {
  t.has(await run('build', 'good', '--out', 'out'), { code: 0, stderr: '' });
  const inner = ['strict.xhtml', 'strict.xml', 'é#1.csv', 'é#1.xml'].map((name) => `sub dir/${name}`);
  const outer = [
    'index.html',
    'index.xml',
    'page.xsl',
    'plain.xml',
    'site.css',
    'strict.xsl',
    'sub dir',
    'table.xsl',
  ];
  t.same(listing('out'), [...outer, ...inner].sort());
  t.same([read('out/index.html').trim(), read('out/sub dir/é#1.csv')], ['<p>text</p>', 'a,b']);
  t.equal(read('out/index.xml'), read('good/index.xml'));
});

t.test('XML needs no extension, as for serve', async (t) => {
  t.match((await run('check', 'bare')).stdout, /^ok +\/feed .*\n1 transformed, 0 sent/);
  await run('build', 'bare', '--out', 'out-bare');
  t.same(listing('out-bare'), ['feed', 'feed.html', 'notes', 'page.xsl']);
});

t.test('build goes on past a failure', async (t) => {
  t.match(await run('build', 'bad', '--out', 'out-bad'), {
    code: 1,
    stdout: /1 rendered, 6 copied, 3 failed/,
  });
  t.same([existsSync(`${folder}/out-bad/d.html`), existsSync(`${folder}/out-bad/a.html`)], [true, false]);
});

t.test("a result whose name is taken keeps its source's extension too", async (t) => {
  const { code, stderr } = await run('build', 'clashing', '--out', 'out-clashing');
  t.same(
    listing('out-clashing').filter((name) => name.endsWith('.html')),
    ['a.html', 'a.xml.html', 'b.html', 'b.xml.html', 'c.html', 'c.xml.html'],
  );
  t.same([read('out-clashing/a.html'), read('out-clashing/a.xml.html').trim()], ['by hand', '<p>text</p>']);
  t.equal(code, 1, 'unless that is taken as well');
  t.match(stderr, 'c.xml.html, clashes with the file c.xml.html');
});

t.test('the output may be inside the site, but not the other way round', async (t) => {
  for (let round = 0; round < 2; round++)
    t.equal((await run('build', 'nested', '--out', 'nested/out')).code, 0);
  t.same(listing('nested/out'), ['a.html', 'a.xml', 'page.xsl']);
  for (const out of ['nested', '.'])
    t.match(await run('build', 'nested', '--out', out), { code: 2, stderr: /--out/ });
});
