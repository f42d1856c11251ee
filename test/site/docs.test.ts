import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import t from 'tap';

const root = new URL('../../', import.meta.url);
const docs = readdirSync(new URL('docs', root))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const proseOf = (file) => readFileSync(file, 'utf8').replace(/^ *```.*?^ *```/gms, '');

function linksOf(file) {
  const links = proseOf(file)
    .replace(/`[^`\n]*`/g, '')
    .matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)|(?:src|href)="([^"]+)"/gm);
  return [...links].map(([, inline, reference, html]) => inline ?? reference ?? html);
}

/** As GitHub makes them. */
function anchorsOf(file) {
  return [...proseOf(file).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function isBroken(link, page) {
  const target = new URL(link, page);
  if (target.protocol !== 'file:') return false;
  const file = fileURLToPath(target);
  if (!existsSync(file)) return true;
  return target.hash !== '' && !anchorsOf(file).includes(decodeURIComponent(target.hash.slice(1)));
}

for (const name of ['README.md', 'CONTRIBUTING.md', ...docs]) {
  const page = new URL(name, root);
  const broken = linksOf(page).filter((link) => isBroken(link, page));
  t.same(broken, [], `the relative links of ${name} resolve`);
}

const listed = linksOf(new URL('README.md', root));
const unlisted = docs.filter((name) => !listed.includes(name));
t.same(unlisted, [], 'the README links to every page under docs/');
