// Other programs accept our PDFs, and find in them what we put there.

import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { compile, select } from '#dist/library/index.js';
import { renderPdf } from '#dist/library/pdf.js';
import { blocks, document, format } from '../fo/documents.js';
import { cii } from '../fo/invoices.js';
import { randomDocument } from '../fo/random-documents.js';
import { compare, faultsOf } from '../support/fop/comparison.js';
import { Fop } from '../support/fop/fop.js';
import { pagesOf } from '../support/fop/words.js';
import { projectRoot } from '../support/processes.js';

const folder = t.testdir();
const file = join(folder, 'made.pdf');
const inProject = (path) => pathToFileURL(join(projectRoot, path));

function run(command, pdf, ...args) {
  writeFileSync(file, pdf);
  return execFileSync(command, [...args, file], { encoding: 'utf8', cwd: folder });
}

/** What qpdf and poppler have against a PDF. */
function complaintsAbout(pdf) {
  writeFileSync(file, pdf);
  const checked = spawnSync('qpdf', ['--check', file], { encoding: 'utf8' });
  const read = spawnSync('pdftotext', [file, '-'], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  return (checked.status === 0 ? '' : `qpdf: ${checked.stderr ?? checked.error}`) + read.stderr;
}

t.test('random FO gives a sound file', async (t) => {
  for (let seed = 100; seed < 140; seed++) {
    const profile = seed % 2 === 0 ? 'PDF/A-3b' : undefined;
    t.equal(complaintsAbout(format(randomDocument(seed).fo, { profile }).pdf), '', `seed ${seed}`);
  }
});

t.test('a hybrid invoice gives back its XML', async (t) => {
  const source = cii('urn:cen.eu:en16931:2017');
  const { pdf } = format(document(blocks('Invoice')), { profile: 'PDF/A-3b', source });
  t.equal(complaintsAbout(pdf), '');
  run('pdfdetach', pdf, '-saveall');
  t.equal(readFileSync(join(folder, 'factur-x.xml'), 'utf8'), source);
  t.equal(select(pdf, 'string(//*[local-name() = "ExchangedDocument"]/*)').text.trim(), 'Nº 17');

  t.match(run('pdffonts', pdf), /Cousine-Regular +CID TrueType +Identity-H +yes yes yes/);
  t.match(run('pdfinfo', pdf), /^Tagged: +yes$/m);
  t.equal(
    select(run('pdfinfo', pdf, '-meta'), 'string(//*[local-name() = "ConformanceLevel"])').text.trim(),
    'EN 16931',
  );
});

t.test("the example site's booklet", async (t) => {
  const source = inProject('examples/site/booklet/guide.xml');
  const stylesheet = await compile(inProject('examples/site/booklet/booklet.xsl'));
  const { bytes } = await renderPdf(stylesheet.transform(source), {
    baseUrl: source,
    onWarning: ({ message }) => t.fail(message),
  });
  t.equal(complaintsAbout(bytes), '');
  const tagged = run('pdfinfo', bytes, '-struct-text').replace(/\s+/g, ' ');
  t.match(tagged, 'H1 (block) "A Guide to the Harbour');
  t.match(
    tagged,
    /as far as the quay\. The " Link \(inline\) "dues \(page 3\)/,
    'a line that waits keeps its turn',
  );
  t.match(
    execFileSync('pdftotext', ['-layout', file, '-'], { encoding: 'utf8' }),
    /Berths and dues[ .]+3\n[^]*Καλημέρα/,
  );
});

t.test("DocBook's stylesheets give the pages that FOP gives", async (t) => {
  const fop = new Fop();
  t.teardown(() => fop.stop());
  const stylesheet = await compile(
    pathToFileURL('/usr/share/xml/docbook/stylesheet/docbook-xsl/fo/docbook.xsl'),
  );
  const options = { onMessage() {}, parameters: { 'fop1.extensions': 1, hyphenate: 'false' } };
  for (const name of ['book', 'manual']) {
    const fo = stylesheet.transform(inProject(`test/system/real-documents/${name}.xml`), options).text;
    t.same(faultsOf(compare(fo, pagesOf(format(fo).pdf), pagesOf(await fop.format(fo)))), [], name);
  }
});
