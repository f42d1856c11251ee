import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { decompress } from '#dist/resources/network/content-coding.js';

const TEXT = 'abc'.repeat(200_000);
const codings = [
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
];

/** Each ends a body that has had `bytes`. */
const endings = {
  'ends at once': (body, bytes) => body.end(bytes),
  'ends later': (body, bytes) =>
    body.write(bytes.subarray(0, 1), () => setImmediate().then(() => body.end(bytes.subarray(1)))),
  'has failed': (body) => body.destroy(new Error('Cut.')),
  'fails later': (body, bytes) =>
    body.write(bytes.subarray(0, 6), () => setImmediate().then(() => body.destroy(new Error('Cut.')))),
};

t.test('a body is decoded whole or fails, and never hangs', async (t) => {
  for (const [coding, encode] of codings) {
    const whole = encode(TEXT);
    const inputs = {
      whole,
      cut: whole.subarray(0, -9),
      empty: Buffer.alloc(0),
      wrong: Buffer.from('mmmmmm'),
    };
    for (const [input, bytes] of Object.entries(inputs)) {
      for (const [ending, end] of Object.entries(endings)) {
        const body = new PassThrough().on('error', () => {});
        end(body, bytes);
        const isRight = await buffer(decompress(body, coding)).then(
          (read) => read.toString() === TEXT,
          () => 'fails',
        );
        t.equal(
          isRight,
          input === 'whole' && ending.startsWith('ends') ? true : 'fails',
          `${encode.name}, ${input}, ${ending}`,
        );
      }
    }
  }
});
