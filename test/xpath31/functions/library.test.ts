import fc from 'fast-check';
import t from 'tap';
import { ApplyXsltError } from '#dist/errors.js';
import { resolverOver } from '../../support/file-transform.js';
import { evaluate, outcomeOf } from '../../support/xpath31.js';
import { cases } from './cases.js';

for (const [family, rows] of Object.entries(cases)) {
  t.test(family, async (t) => {
    for (const [expression, expected] of rows) t.equal(outcomeOf(expression), expected, expression);
  });
}

t.test('other languages, which Saxon-HE lacks', async (t) => {
  t.equal(
    evaluate('format-date(xs:date("2024-03-01"), "[FNn], [D1o] [MNn]", "de", (), ())'),
    'Freitag, 1. März',
  );
  t.equal(
    evaluate('format-integer(3, "w;o(-er)", "de-AT"), format-integer(80, "w", "fr")'),
    'dritter quatre-vingts',
  );
  t.equal(evaluate('format-date(xs:date("2024-03-01"), "[MNn]", "qqq", (), ())'), '[Language: en]March');
});

t.test('collation keys sort as their strings do', async (t) => {
  const uca = '"http://www.w3.org/2013/collation/UCA"';
  const sortsAlike = (words: string[]) => {
    const list = `(${words.map((word) => `"${word}"`)})`;
    return (
      evaluate(`sort(${list}, (), collation-key(?, ${uca}))`) ===
      words.toSorted(new Intl.Collator('en').compare).join(' ')
    );
  };
  t.doesNotThrow(() =>
    fc.assert(fc.property(fc.array(fc.stringMatching(/^[abAé]{1,4}$/), { size: 'medium' }), sortsAlike), {
      seed: 1,
      numRuns: 30,
    }),
  );
  const closingIn = Array.from({ length: 200 }, (_, index) => 'm'.repeat(index) + (index % 2 ? 'a' : 'z'));
  t.ok(sortsAlike(closingIn), 'when each falls between the last two');
});

t.test('reading', async (t) => {
  const files = {
    'a.xml': Buffer.from('<a/>'),
    'bad.xml': Buffer.from('<a>'),
    'list.xml': Buffer.from('<collection><doc href="a.xml"/></collection>'),
    'plain.txt': Buffer.from('é\nb\n'),
    'windows.txt': Buffer.from('\ufeffé\r\nb\r\n', 'utf16le'),
    'latin.txt': Buffer.from('é\rb', 'latin1'),
  };
  const reads: string[] = [];
  const resolver = resolverOver((uri) => {
    reads.push(uri);
    if (!uri.startsWith('http://site.invalid/')) throw new ApplyXsltError('refused', 'Not from there.');
    return files[uri.split('/').pop()!];
  });
  const run = (expression: string) =>
    evaluate(expression.replaceAll('~', 'http://site.invalid/'), { resolver });
  const codeOf = (w3cCode: string) => ({ details: { w3cCode } });

  t.equal(run('doc("~a.xml") is doc("~x/../a.xml"), collection("~list.xml") is doc("~a.xml")'), 'true true');
  t.same(reads, ['http://site.invalid/a.xml', 'http://site.invalid/list.xml'], 'each is read once');
  t.equal(
    run('doc-available("~bad.xml"), doc-available("~none.xml"), unparsed-text-available("~none")'),
    'false false false',
  );
  t.throws(() => run('doc("~bad.xml")'), codeOf('FODC0002'));
  for (const call of ['"~plain.txt"', '"~windows.txt"', '"~latin.txt", "iso-8859-1"']) {
    t.equal(run(`unparsed-text-lines(${call})`), 'é b', call);
  }
  t.throws(() => run('unparsed-text("~latin.txt", "utf-8")'), codeOf('FOUT1190'));
  const entity = `parse-xml('<!DOCTYPE a [<!ENTITY e SYSTEM "http://other.invalid/e">]><a>&e;</a>')`;
  t.throws(() => run(entity), codeOf('FODC0006'));
  t.equal(reads.at(-1), 'http://other.invalid/e', 'an entity is asked of the resolver');
  for (const call of ['doc-available("http://other.invalid/")', 'json-doc("http://other.invalid/")']) {
    t.throws(() => run(call), { code: 'refused' }, `a refusal ends ${call}`);
  }
  t.equal(run('doc-available("host:settings"), unparsed-text-available("host:settings")'), 'false false');
  t.throws(() => run('doc("host:settings")'), { code: 'refused' });
});

t.test('the world outside', async (t) => {
  t.equal(evaluate('count((environment-variable("PATH"), available-environment-variables()))'), '0');
  const isVolatile = (expression: string) => {
    let marked = false;
    evaluate(expression, { onVolatile: () => (marked = true) });
    return marked;
  };
  const calls = ['current-date()', 'current-time()', 'current-dateTime()', 'implicit-timezone()'];
  t.same(calls.map(isVolatile), [true, true, true, false]);
});
