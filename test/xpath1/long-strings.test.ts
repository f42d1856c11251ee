// The expected values come from JavaScript's own division of a string into code points.

import t from 'tap';
import { stringLength, substring, substringAfter, substringBefore } from '#dist/runtime/strings.js';
import { replaceEach } from '#dist/xml/replace.js';
import { Random } from './random.js';

t.test('parts of long strings, and parts of those', async (t) => {
  const random = new Random(1);
  const wrong = [];
  for (const alphabet of [
    ['a', 'b'],
    ['a', '€'],
    ['a', '😀', '€'],
    ['😀', '𝄞'],
    ['a', '😀', '\ud83d', '\ude00'],
  ]) {
    const texts = [Array.from({ length: 2000 }, () => random.pick(...alphabet)).join('')];
    for (let step = 0; step < 400; step++) {
      const text = random.pick(...texts.slice(-10), texts[0]);
      const characters = [...text];
      const [start, length] = [random.below(100) - 5, random.pick(undefined, 1, random.below(2100))];
      const expected = characters.slice(
        Math.max(start - 1, 0),
        length === undefined ? undefined : Math.max(start + length - 1, 0),
      );
      const part = substring(text, start, length);
      if (part !== expected.join('') || stringLength(text) !== characters.length)
        wrong.push([alphabet, step]);
      const others = [substringAfter(text, random.pick(...alphabet)), substringBefore(text, text.slice(-15))];
      texts.push(...[part, ...others].filter((each) => each.length > 200));
    }
  }
  t.strictSame(wrong, []);
});

t.test('a text too long for `replace` is replaced alike', async (t) => {
  const text = `${'x'.repeat(200)}-😀--`.repeat(6000);
  const describe = (match, group, index) => `[${match} ${group} ${index}]`;
  t.ok(replaceEach(text, /(😀)|-(?=-)|$/gu, describe) === text.replace(/(😀)|-(?=-)|$/gu, describe));
  t.ok(replaceEach(text, /-/g, '+') === text.replaceAll('-', '+'));
});
