// Stylesheets from Debian's packages, run by the server on documents of our own, against xsltproc.

import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import t from 'tap';
import { applyxslt } from '../cli/command.js';
import { startServeCommand } from '../support/processes.js';
import { decodeResult, doctypeOf, treeDifference } from '../support/result-tree.js';

const DOCBOOK = 'xml/docbook/stylesheet/docbook-xsl';
const SCHEMATRON = 'lib/python3/dist-packages/lxml/isoschematron/resources/xsl/iso-schematron-xslt1';
const cases = [
  ['docbook-xsl', `share/${DOCBOOK}/html/docbook.xsl`, 'book.xml', 'html'],
  ['docbook-xsl', `share/${DOCBOOK}/xhtml/docbook.xsl`, 'book.xml', 'xml'],
  ['docbook-xsl', `share/${DOCBOOK}/fo/docbook.xsl`, 'book.xml', 'xml'],
  ['nmap-common', 'share/nmap/nmap.xsl', 'scan.xml', 'html'],
  ['icecast2', 'share/icecast2/web/status.xsl', 'streams.xml', 'xml'],
  ['icecast2', 'share/icecast2/web/status-json.xsl', 'streams.xml', 'text'],
  ['ant-optional', 'share/ant/etc/junit-noframes.xsl', 'junit.xml', 'html'],
  ['libcunit1', 'share/CUnit/CUnit-Run.xsl', 'cunit.xml', 'html'],
  ['python3-lxml', `${SCHEMATRON}/iso_svrl_for_xslt1.xsl`, 'rules.xml', 'xml'],
  ['tellico-data', 'share/tellico/tellico2html.xsl', 'collection.xml', 'html'],
];

// The packages are unpacked, not installed, so none starts a service.
const folder = mkdtempSync(join(tmpdir(), 'applyxslt-debian-'));
const site = join(folder, 'usr');
const run = (command, ...args) => execFileSync(command, args, { cwd: folder, stdio: 'pipe' });
t.teardown(() => rmSync(folder, { recursive: true }));
run('apt-get', 'download', ...new Set(cases.map(([name]) => name)));
for (const archive of readdirSync(folder)) run('dpkg-deb', '--extract', archive, '.');
// Icecast's are links to the copies that an administrator edits.
for (const file of ['status.xsl', 'status-json.xsl']) {
  rmSync(join(site, 'share/icecast2/web', file));
  cpSync(join(folder, 'etc/icecast2/web', file), join(site, 'share/icecast2/web', file));
}
cpSync(join(import.meta.dirname, 'real-documents'), site, { recursive: true });
const { url } = await startServeCommand(t, [site]);

/** Each processor has its own generate-id(), but must use equal ids in the same places. */
function withNumberedIds(text) {
  const ids = new Map();
  return text.replace(/\bid[mp]?\d+/g, (id) => ids.get(id) ?? ids.set(id, `id${ids.size}`).get(id));
}

for (const [, stylesheet, document, method] of cases) {
  t.test(stylesheet, async (t) => {
    const response = await fetch(`${url}/transform/${document}?xslURL=/${stylesheet}`);
    const charset = /charset=(.*)/.exec(response.headers.get('content-type'))?.[1];
    const actual = withNumberedIds(decodeResult(new Uint8Array(await response.arrayBuffer()), charset));
    if (!t.equal(response.status, 200, 'it runs', { actual })) return;
    const peer = run('xsltproc', '--nonet', join(site, stylesheet), join(site, document));
    const expected = withNumberedIds(decodeResult(peer, charset));
    t.ok(expected.length > 200, 'xsltproc made something of the document');
    t.equal(response.headers.get('x-xslt-engine'), 'xslt1');
    t.equal(doctypeOf(actual), doctypeOf(expected));
    t.equal(treeDifference(actual, expected, method), undefined);
  });
}

for (const [stylesheet, method, count] of [
  ['html/chunk.xsl', 'html', 6],
  ['xhtml/chunk.xsl', 'xml', 6],
  ['manpages/docbook.xsl', 'text', 2],
] as const) {
  t.test(`the files of DocBook's ${stylesheet}`, async (t) => {
    const [ours, theirs] = ['ours', 'theirs'].map((name) => join(folder, name, stylesheet));
    const [xsl, source] = [join(site, 'share', DOCBOOK, stylesheet), join(site, 'manual.xml')];
    const flags = ['--xinclude', '--stringparam', 'generate.consistent.ids', '1'];
    mkdirSync(theirs, { recursive: true });
    execFileSync('xsltproc', ['--nonet', ...flags, xsl, source], { cwd: theirs, stdio: 'pipe' });
    t.match(await applyxslt(folder, ['transform', source, '--xsl', xsl, ...flags, '--out-dir', ours]), {
      code: 0,
    });
    t.same(readdirSync(ours).sort(), readdirSync(theirs).sort());
    t.equal(readdirSync(ours).length, count);
    for (const name of readdirSync(theirs)) {
      const [actual, expected] = [ours, theirs].map((made) =>
        withNumberedIds(decodeResult(readFileSync(join(made, name)))),
      );
      if (method === 'text') t.equal(actual, expected, name);
      else
        t.same(
          [doctypeOf(actual), treeDifference(actual, expected, method)],
          [doctypeOf(expected), undefined],
          name,
        );
    }
  });
}
