import t from 'tap';
import { evaluate, outcomeOf } from '../support/xpath31.js';
import { rowsByFile } from './tables.js';

for (const [file, rows] of Object.entries(rowsByFile)) {
  t.test(file, async (t) => {
    for (const [expression, expected] of rows) t.equal(outcomeOf(expression), expected, expression);
  });
}

t.test('what is too large to hold meets a limit', async (t) => {
  const doubled = (start, step) => `fold-left(1 to 40, ${start}, function($x, $_) { ${step} })`;
  t.throws(() => evaluate(`reverse(1 to 3000000000)`), { code: 'memory-limit' });
  t.equal(outcomeOf(doubled('3', '$x * $x')), 'FOAR0002');
  t.equal(outcomeOf(doubled('0.1', '$x * $x')), 'FOAR0002');
  t.equal(outcomeOf(`xs:date('2000-01-01') + xs:dayTimeDuration('P99999999999999D')`), 'FODT0001');
});

t.test('a large map, array or sequence can be built item by item', async (t) => {
  const built = (start, type, step) =>
    `fold-left(1 to 20000, ${start}, function($x as ${type}, $i) { ${step} })`;
  const map = 'map(xs:integer, xs:string)';
  t.equal(evaluate(`map:size(${built('map {}', map, "map:put($x, $i, 'a')")})`), '20000');
  t.equal(evaluate(`map:size(${built('map {}', map, "map:merge(($x, map { $i: 'a' }))")})`), '20000');
  t.equal(evaluate(`${built('[]', 'array(xs:integer)', 'array:insert-before($x, 1, $i)')}(1)`), '20000');
  t.equal(outcomeOf(built('()', 'xs:integer*', "$x, if ($i = 99) then 'a' else $i")), 'XPTY0004');
  t.equal(evaluate(`sum(${built('()', 'xs:integer*', '$i, $x, -$i')})`), '0');
});

t.test('only random numbers without a seed make a result volatile', async (t) => {
  let marks = 0;
  evaluate('random-number-generator(1)?number', { onVolatile: () => marks++ });
  t.equal(marks, 0);
  evaluate('random-number-generator()?number', { onVolatile: () => marks++ });
  t.equal(marks, 1);
});

t.test('trace() reports its value and passes it on', async (t) => {
  const lines = [];
  t.equal(evaluate(`sum(trace((1, 2), 'parts'))`, { onTrace: (line) => lines.push(line) }), '3');
  t.same(lines, ['parts: 1, 2']);
});

t.test("the implicit timezone is the machine's", async (t) => {
  const zone = process.env.TZ;
  t.teardown(() => (zone === undefined ? delete process.env.TZ : (process.env.TZ = zone)));
  process.env.TZ = 'Asia/Kolkata';
  t.equal(evaluate(`implicit-timezone(), xs:time('05:30:00') eq xs:time('00:00:00Z')`), 'PT5H30M true');
});
