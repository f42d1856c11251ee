// Reads the catalog of the XSD suite (common/xsts.xsd in the suite describes it).

import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readModule } from '#dist/engines/shared/modules.js';
import type { OutlineElement } from '#dist/xml/outline.js';

export interface XsdCase {
  name: string;
  /** Such as `1.0 instances`. */
  set: string;
  version: '1.0' | '1.1';
  schemas: string[];
  instance?: string;
  /** Its schemas are those that the instance names, and may be what is invalid. */
  isHinted?: boolean;
  isValid: boolean;
}

const HREF = '{http://www.w3.org/1999/xlink}href';
/** Where the suite lets a processor choose, these are our choices. */
const FEATURES = ['Unicode_6.0.0', 'full-xpath-in-CTA', 'XML-1.0', 'XML-1.0-5e', 'CTR-all-runtime'];

/** The suite's folder, which lasts until this thread ends. */
function unpacked(folder: string) {
  const temporary = mkdtempSync(join(tmpdir(), 'applyxslt-xsd-'));
  process.on('exit', () => rmSync(temporary, { recursive: true }));
  execFileSync('tar', ['-xzf', join(folder, 'xsd.tar.gz'), '-C', temporary]);
  return join(temporary, 'xsd');
}

export function readOutline(uri: string) {
  const resolver = { read: () => ({ uri, bytes: readFileSync(fileURLToPath(uri)) }) };
  return readModule(uri, { context: { resolver }, warnings: [], joinsTexts: true })!;
}

const attribute = (element: OutlineElement | undefined, name: string) => element?.attributes.get(name)?.value;
const children = (parent: OutlineElement, local: string) =>
  parent.children.filter(
    (child): child is OutlineElement => typeof child !== 'string' && child.name.local === local,
  );
const links = (parent: OutlineElement, local: string) =>
  children(parent, local).map((link) => new URL(attribute(link, HREF)!, link.origin.baseUri).href);
const versionsOf = (element: OutlineElement) => attribute(element, 'version')?.trim().split(/\s+/);

function isFor(version: string, element: OutlineElement) {
  const listed = versionsOf(element) ?? [version];
  const versions = listed.filter((token) => /^1\.[01]$/.test(token));
  return versions.length > 0 ? versions.includes(version) : listed.some((token) => FEATURES.includes(token));
}

/** Nothing if the case is in doubt, or not for this version. */
function expectation(test: OutlineElement, version: string) {
  const status = attribute(children(test, 'current')[0], 'status') ?? 'accepted';
  if (!isFor(version, test) || !['accepted', 'stable'].includes(status)) return undefined;

  const all = children(test, 'expected');
  const holds = (token: string) => token === version || FEATURES.includes(token);
  const chosen = all.find((each) => versionsOf(each)?.every(holds)) ?? all.find((each) => !versionsOf(each));
  return { valid: true, invalid: false }[attribute(chosen, 'validity') ?? ''];
}

/** A group without a schema means those that its instance names. */
function hintedSchemas(instance: string) {
  const text = readFileSync(fileURLToPath(instance), 'latin1');
  const hints = [...text.matchAll(/[sS]chemaLocation\s*=\s*["']([^"']*)/g)].flatMap(([, value]) =>
    value.trim().split(/\s+/),
  );
  const urls = hints.filter((hint) => hint.endsWith('.xsd')).map((hint) => new URL(hint, instance));
  return urls.filter((url) => url.protocol === 'file:' && existsSync(url)).map(({ href }) => href);
}

function* casesOfGroup(
  prefix: string,
  group: OutlineElement,
  version: XsdCase['version'],
): Iterable<XsdCase> {
  const [schemaTest] = children(group, 'schemaTest');
  const given = schemaTest === undefined ? [] : links(schemaTest, 'schemaDocument');
  const isSchemaValid = schemaTest === undefined || expectation(schemaTest, version);
  if (schemaTest !== undefined && isSchemaValid !== undefined) {
    const set = `${version} ${isSchemaValid ? 'valid' : 'invalid'} schemas`;
    yield { name: `${version}/${prefix}`, set, version, schemas: given, isValid: isSchemaValid };
  }
  if (isSchemaValid === false) return;

  for (const test of children(group, 'instanceTest')) {
    const isValid = expectation(test, version);
    const [instance] = links(test, 'instanceDocument');
    if (isValid === undefined) continue;
    const schemas = given.length > 0 ? given : hintedSchemas(instance);
    yield {
      name: `${version}/${prefix}/${attribute(test, 'name')}`,
      set: `${version} instances`,
      version,
      schemas,
      instance,
      isHinted: given.length === 0,
      isValid,
    };
  }
}

/** A case that is for both versions counts as one of 1.0, unless it expects something else of 1.1. */
export function* xsdCases(folder: string): Iterable<XsdCase> {
  for (const file of links(
    readOutline(pathToFileURL(join(unpacked(folder), 'suite.xml')).href),
    'testSetRef',
  )) {
    if (!existsSync(new URL(file))) continue;
    const testSet = readOutline(file);
    for (const group of children(testSet, 'testGroup')) {
      const prefix = `${attribute(testSet, 'name')}/${attribute(group, 'name')}`.replaceAll(' ', '-');
      const under = (version: XsdCase['version']) =>
        isFor(version, testSet) && isFor(version, group) ? [...casesOfGroup(prefix, group, version)] : [];
      const older = under('1.0');
      yield* older;
      yield* under('1.1').filter(
        ({ name, isValid }) =>
          !older.some((other) => other.name.slice(3) === name.slice(3) && other.isValid === isValid),
      );
    }
  }
}
