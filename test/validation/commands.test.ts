import t from 'tap';
import { applyxslt } from '../cli/command.js';
import { makeSite } from '../support/server.js';
import { NUMBERS, POSITIVE, rule, sch } from './schemas.js';

const cwd = makeSite(t, {
  'list.xsd': NUMBERS,
  'list.sch': POSITIVE,
  'phased.sch': sch(`<phase id="none"/>${rule('n', '<assert test="false()"/>')}`),
  'lists/good.xml': '<list><n>200</n></list>',
  'lists/bad.xml': '<list>\n  <n>-1</n>\n</list>',
  'broken.txt': '<list>',
  'site.yaml': 'routes:\n  - path: /lists/*\n    validate: [/list.xsd, /list.sch]\n',
});
const run = (line, input?) => applyxslt(cwd, line.split(' '), input);
t.jobs = 2;

t.test('validate prints a line for each finding', async (t) => {
  t.match(await run('validate lists/good.xml broken.txt lists/bad.xml --schema list.xsd list.sch'), {
    code: 1,
    stderr: /^$/,
    stdout: new RegExp(
      [
        '^lists/good.xml:1:7: warning BIG: That is a lot.',
        'lists/good.xml: valid \\(1 warning\\)',
        'broken.txt:1:\\d+: error: [^]*',
        'lists/bad.xml:2:3: error POS: -1 is not positive.',
        'lists/bad.xml: not valid \\(1 error\\)\n$',
      ].join('\n'),
    ),
  });
});

t.test('validate takes standard input, a phase, and its flags in any order', async (t) => {
  const { code, stdout } = await run(
    'validate --report json --schema list.xsd --schema phased.sch#none -',
    '<list><n>1</n></list>',
  );
  t.match(
    [code, JSON.parse(stdout)],
    [0, { valid: true, findings: [{ rule: 'no-rule-fired' }], schemas: ['list.xsd', 'phased.sch#none'] }],
  );
});

t.test('a schema that cannot be used is told apart from an invalid document', async (t) => {
  t.match(await run('validate lists/good.xml --schema lists/bad.xml'), {
    code: 2,
    stdout: /^$/,
    stderr: /^lists\/bad.xml:1:1: error: This is not a schema/,
  });
});

t.test('check validates what a route validates', async (t) => {
  const { code, stdout } = await run('check . --config site.yaml');
  t.equal(code, 1);
  t.match(
    stdout,
    /^FAIL +\/lists\/bad.xml \(not valid\)\n +lists\/bad.xml:2:3: error POS: -1 is not positive.\n/m,
  );
  t.match(stdout, /^as-is \/lists\/good.xml \(valid\)\n.*warning BIG/m);
});
