import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// A layer imports only the layers after it (docs/architecture.md).
const layers = ['cli', 'library', 'server', 'config', 'transform', 'resources', 'engines', 'xpath', 'xml'];

const importsPointDown = layers.slice(1).map((layer, index) => {
  const above = layers.slice(0, index + 1);
  const patterns = [
    { regex: `^(\\.\\./)+(${above.join('|')})/`, message: `${layer}/ may import only the layers below it.` },
  ];
  if (above.includes('server')) {
    patterns.push({ regex: '^@?fastify', message: 'Nothing below server/ knows Fastify.' });
  }
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', '.tap'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  importsPointDown,
);
