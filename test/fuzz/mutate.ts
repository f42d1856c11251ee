import { createHash } from 'node:crypto';

/** Xorshift: a function that gives a whole number below its argument. */
function randomFor(key) {
  let state = createHash('sha1').update(key).digest().readInt32LE() || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

// Inputs are changed as strings of one character a byte.
const binary = (content) => Buffer.from(content).toString('latin1');

const splice = (text, start, length, insertion) =>
  text.slice(0, start) + insertion + text.slice(start + length);

/** Each takes the text and the tools of `inputOf`. */
const anywhere = [
  (text, { below }) => splice(text, below(text.length + 1), 1, String.fromCharCode(below(256))),
  (text, { below }) => splice(text, below(text.length + 1), 1 + below(8), ''),
  (text, { below }) => text.slice(0, below(text.length + 1)),
  (text, { below, word }) => splice(text, below(text.length + 1), below(3), word()),
  (text, { below, word }) =>
    splice(text, below(text.length + 1), 0, word().repeat(below(8) === 0 ? below(300) : 1)),
  (text, { below, seed }) => {
    const other = seed();
    const start = below(other.length);
    return splice(text, below(text.length + 1), below(2) * below(20), other.slice(start, start + below(40)));
  },
];

/** Replaces one match of the pattern. */
function replacing(pattern, replacement) {
  return (text, tools) => {
    const matches = [...text.matchAll(pattern)];
    if (matches.length === 0) return text;
    const match = tools.pick(matches);
    const another = () => tools.pick(tools.seed().match(pattern) ?? ['']);
    return splice(text, match.index, match[0].length, replacement(match[0], another, tools));
  };
}

const VALUE = /(?<==")[^"]*(?=")/g;
const WORD = /[\w-]+/g;

/** These mostly keep the syntax whole, and so reach what lies behind the parser. */
const inPlace = [
  replacing(WORD, (_, another) => another()),
  replacing(WORD, (_, __, { word }) => word()),
  replacing(VALUE, (_, another) => another()),
  replacing(VALUE, (value, _, tools) => tools.pick(anywhere)(value, { ...tools, seed: () => `${value} ` })),
  replacing(/ [\w:-]+="[^"]*"/g, (_, another, { below }) => (below(2) === 0 ? '' : another())),
  replacing(/^.*\n/gm, (line, another, { below }) => (below(2) === 0 ? '' : another() + line)),
];

const mutations = [...anywhere, ...inPlace, ...inPlace];

/** The input that a run's seed and a number stand for: a seed with one to four changes. */
export function inputOf({ seeds, words }, runSeed, number) {
  const below = randomFor(`${runSeed} ${number}`);
  const pick = (items) => items[below(items.length)];
  const tools = { below, pick, word: () => binary(pick(words)), seed: () => binary(pick(seeds)) };
  let text = tools.seed();
  const original = text;
  for (let left = 1 + below(1 + below(4)); left > 0 || text === original; left--)
    text = pick(mutations)(text, tools);
  return Buffer.from(text, 'latin1');
}
