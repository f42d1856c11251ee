import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import noImportCircles from './scripts/no-import-circles.js';

// A layer imports only the layers after it (docs/architecture.md).
const layers = [
  'cli',
  'library',
  'server',
  'config',
  'transform',
  'fo',
  'validation',
  'resources',
  'browser',
  'engines',
  'xpath31',
  'xdm',
  'xpath1',
  'codegen',
  'runtime',
  'wrappers',
  'xml',
];

// XPath 1.0 stands beside XPath 3.1 and its data model, not below them.
const strangers = { xpath31: ['xpath1'], xdm: ['xpath1'] };

const importsPointDown = layers.slice(1).map((layer, index) => {
  const above = [...layers.slice(0, index + 1), ...(strangers[layer] ?? [])];
  const patterns = [
    { regex: `^(\\.\\./)+(${above.join('|')})/`, message: `${layer}/ may import only the layers below it.` },
  ];
  if (above.includes('server')) {
    patterns.push({ regex: '^@?fastify', message: 'Nothing below server/ knows Fastify.' });
  }
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

// The files directly in src/, such as errors.ts, are the lowest layer.
const lowestLayer = {
  files: ['src/*.ts'],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: '^\\./.+/', message: 'A file directly in src/ may import no folder.' }] },
    ],
  },
};

// A grammar is recursive, and so are the files that compile it.
const compilers = [
  'src/xpath1/generate',
  'src/xpath31/plan',
  'src/engines/xslt1/parse',
  'src/engines/xslt1/generate',
  'src/engines/xslt30/generate',
  'src/fo/blocks',
];

// The invariants of the tree store are kept by the files that may write to it.
const storeWriters = [
  'tree',
  'builder',
  'draft',
  'snapshot',
  'compaction',
  'strip-space',
  'json',
  'reader/*',
];
const storeField = "MemberExpression[object.name='nodes'][property.name!=/^(byteLimit|onResize)$/]";
const storeWrites = [
  `AssignmentExpression > ${storeField}.left`,
  `AssignmentExpression > MemberExpression.left > ${storeField}.object`,
  `UpdateExpression > ${storeField}`,
  "CallExpression > MemberExpression[object.name='nodes'][property.name=/^(truncate|reserve|chargeFor)/]",
].map((selector) => ({ selector, message: 'Change the tree store only through xml/builder.ts.' }));

export default defineConfig(
  { ignores: ['dist', '.tap'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**'],
    plugins: { local: { rules: { 'no-import-circles': noImportCircles } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'local/no-import-circles': ['error', compilers],
    },
  },
  {
    files: ['src/**'],
    ignores: storeWriters.map((name) => `src/xml/${name}.ts`),
    rules: { 'no-restricted-syntax': ['error', ...storeWrites] },
  },
  { files: ['**/*.cts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  importsPointDown,
  lowestLayer,
);
