// PDFs and signed files as qpdf and OpenSSL write them, against what poppler and OpenSSL read.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { unpack } from '#dist/wrappers/index.js';
import { makeSite } from '../support/server.js';
import { compactPdfWith, pdfWith, signed } from '../support/wrappers.js';

const XML = `<invoice>\r\n${'<line>Grüße</line>\n'.repeat(2000)}</invoice>`;
const cwd = makeSite(t, {
  'factur-x.xml': XML,
  'blank.pdf': pdfWith({}),
  'plain.pdf': pdfWith({ 'factur-x.xml': XML }),
  'compact.pdf': compactPdfWith({ 'factur-x.xml': XML }),
  'der.p7m': signed(XML),
  'ber.p7m': signed(XML, { isStreamed: true }),
});

function run(command) {
  const [program, ...args] = command.split(' ');
  return execFileSync(program, args, { cwd, stdio: ['ignore', 'pipe', 'ignore'] });
}
const read = (name) => readFileSync(join(cwd, name));
const unpacked = (bytes) => Buffer.from(unpack({ uri: '', bytes }, { maxBytes: Infinity }).bytes);

t.test('PDF', async (t) => {
  const attach = 'qpdf --warning-exit-0 blank.pdf --add-attachment factur-x.xml --';
  const ways = ['--object-streams=generate', '--linearize', '--linearize --object-streams=generate', '--qdf'];
  ways.forEach((way, index) => run(`${attach} ${way} ${index}.pdf`));
  for (const name of ['plain', 'compact', ...ways.keys()]) {
    run(`pdfdetach -save 1 -o detached ${name}.pdf`);
    t.equal(read('detached').toString(), XML);
    t.same(unpacked(read(`${name}.pdf`)), read('detached'), String(name));
  }

  const linearized = read('1.pdf');
  t.throws(() => unpacked(linearized.subarray(0, linearized.length - 200)), /cut short/);
  t.throws(
    () => unpacked(run(`${attach} --encrypt user owner 256 -- --object-streams=generate -`)),
    /encrypted/,
  );
});

t.test('signed files', async (t) => {
  run('openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=Seller');
  const sign = 'openssl cms -sign -binary -in factur-x.xml -signer cert.pem -inkey key.pem';
  for (const form of ['DER', 'PEM', 'SMIME', 'DER -stream', 'PEM -stream'])
    t.equal(unpacked(run(`${sign} -nodetach -outform ${form}`)).toString(), XML, form);
  t.throws(() => unpacked(run(`${sign} -outform DER`)), /only a signature/);
  t.throws(() => unpacked(run('openssl cms -encrypt -in factur-x.xml -outform DER cert.pem')), /encrypted/);

  for (const name of ['der.p7m', 'ber.p7m'])
    t.match(
      run(`openssl cms -cmsout -print -inform DER -in ${name}`).toString(),
      /signedData[^]*<invoice>/,
      name,
    );
});
