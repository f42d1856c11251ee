// Compares our verdict, and the line of our first error, with Xerces's, on seeded mutations of documents.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ApplyXsltError, compileSchema, type Schema } from '#dist/library/index.js';
import { readOutline } from '../xsd-catalog.js';
import { mutator, seeded } from './mutate.js';
import { type Answer, askXerces, type Question } from './verdicts.js';

export interface Comparison {
  family: string;
  question: Question;
  ours: Answer;
  theirs: Answer;
}

/** The specification says only that these hold of a whole document or scope. We name the reference that breaks them. */
const PLACED_AT_THE_END = ['cvc-id.1', 'cvc-identity-constraint.4.3'];

function filesIn(folder: string, extension: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => name.toLowerCase().endsWith(extension))
    .sort()
    .map((name) => pathToFileURL(join(folder, name)).href);
}

/** From the name of each global element to the first schema that declares it. */
function schemasByRoot(urls: string[]) {
  const byRoot = new Map<string, string>();
  for (const url of urls.toReversed()) {
    const { attributes, children } = readOutline(url);
    for (const child of children)
      if (typeof child !== 'string' && child.name.local === 'element')
        byRoot.set(
          `${attributes.get('targetNamespace')?.value ?? ''} ${child.attributes.get('name')?.value}`,
          url,
        );
  }
  return byRoot;
}

async function ourAnswer(schema: Schema, { bytes }: Question): Promise<Answer> {
  try {
    const first = (await schema.validate(bytes)).findings.find(({ severity }) => severity === 'error');
    return first === undefined ? { verdict: 'valid' } : { verdict: 'invalid', ...first };
  } catch (error) {
    if (!(error instanceof ApplyXsltError)) throw error;
    return { verdict: 'invalid', line: error.details.line, rule: error.code, message: error.message };
  }
}

/** Each folder in `folder` is a family: its schemas, and documents in UTF-8. Each family gets `count` mutations. */
export async function compareWithXerces(folder: string, count: number, seed: number): Promise<Comparison[]> {
  const random = seeded(seed);
  const copies = new Map<string, string>();
  const asked: Omit<Comparison, 'theirs'>[] = [];
  for (const family of readdirSync(folder).sort()) {
    const urls = filesIn(join(folder, family), '.xsd');
    const byRoot = schemasByRoot(urls);
    // A schema on the web is read from the family's file of that name.
    const resolver = (url: URL) => {
      const local =
        url.protocol === 'file:' ? url.href : urls.find((each) => basename(each) === basename(url.pathname));
      if (local !== undefined && local !== url.href) copies.set(url.href, local);
      return local?.endsWith('.xsd') ? readFileSync(new URL(local)) : undefined;
    };

    const documents = filesIn(join(folder, family), '.xml')
      .map((uri) => ({ uri, root: readOutline(uri).name }))
      .flatMap(({ uri, root }) =>
        byRoot.has(`${root.uri} ${root.local}`) ? { uri, url: byRoot.get(`${root.uri} ${root.local}`)! } : [],
      );
    if (documents.length === 0) throw new Error(`${family} has no document whose root a schema declares.`);

    for (const url of new Set(documents.map((document) => document.url))) {
      const schema = await compileSchema(new URL(url), { resolver });
      for (const { uri } of documents.filter((document) => document.url === url)) {
        const text = readFileSync(new URL(uri), 'utf8');
        for (const variant of [
          text,
          ...Array.from({ length: Math.ceil(count / documents.length) }, mutator(text, random)),
        ]) {
          const question = { schemas: [url], uri, bytes: Buffer.from(variant) };
          asked.push({ family, question, ours: await ourAnswer(schema, question) });
        }
      }
    }
  }

  const answers = askXerces(
    asked.map(({ question }) => question),
    copies,
  );
  return asked.map((comparison, index) => ({ ...comparison, theirs: answers[index] }));
}

export function outcomeOf({ ours, theirs }: Comparison): 'same' | 'explained' | 'different' {
  if (ours.verdict !== theirs.verdict) return 'different';
  if (ours.line === theirs.line) return 'same';
  return ours.rule === theirs.rule && PLACED_AT_THE_END.includes(ours.rule!) ? 'explained' : 'different';
}
