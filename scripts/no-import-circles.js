// An ESLint rule. Published ones pass over imports of types, which tie files together just as much.

import { readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';

const importsByFile = new Map();

function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName, pos }) => ({ target: join(dirname(file), fileName.replace(/js$/, 'ts')), pos }));
}

function targetsOf(file) {
  if (!importsByFile.has(file)) {
    const text = ts.sys.fileExists(file) ? readFileSync(file, 'utf8') : '';
    importsByFile.set(
      file,
      importsIn(file, text).map(({ target }) => target),
    );
  }
  return importsByFile.get(file);
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const target of targetsOf(file)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
}

/** Its option lists the folders within which files may import each other. */
export default {
  meta: { schema: [{ type: 'array', items: { type: 'string' } }] },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd, options } = context;
      const nameOf = (file) => relative(cwd, file).replaceAll(sep, '/');
      const folder = options[0].find((name) => nameOf(filename).startsWith(`${name}/`));
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        if (folder !== undefined && nameOf(target).startsWith(`${folder}/`)) continue;
        const chain = chainBetween(target, filename);
        if (chain === undefined) continue;
        const message = `This import closes a circle: ${chain.map(nameOf).join(' > ')}.`;
        context.report({ loc: sourceCode.getLocFromIndex(pos), message });
      }
    },
  }),
};
