// Reads the scenarios.xml of KoSIT's validator, as its schema scenarios.xsd describes it.

import { dirname, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Folder } from '../resources/disk/folder.js';
import { sitePathOf } from '../resources/disk/walk.js';
import { privateFolderUri } from '../resources/gates/private-folders.js';
import { normalizeSpace } from '../runtime/strings.js';
import { type BoundXPath, staticFaultOf } from '../transform/operators-xpath.js';
import {
  type Definition,
  REPOSITORY_SCHEME,
  type Scenario,
  type ScenarioResource,
  SCENARIOS_NAMESPACE,
  type ScenarioSet,
} from '../transform/scenarios/scenario.js';
import type { Severity } from '../validation-report.js';
import { attribute, isElement } from '../validation/schema-files.js';
import { childElements } from '../xml/children.js';
import { decodeText } from '../xml/decode.js';
import { type OutlineElement, outlineOf } from '../xml/outline.js';
import { parseXml } from '../xml/parse.js';
import { withTrees } from '../xml/tree.js';
import { declaringUtf8 } from '../xml/xml-text.js';
import { ConfigError, loading } from './problems.js';
import { readConfigFile } from './text-file.js';

const SEVERITIES = new Map<string, Severity>([
  ['error', 'error'],
  ['warning', 'warning'],
  ['information', 'info'],
]);

/** A step that is misspelt would be a check that never runs. */
const ALLOWED_CHILDREN: Record<string, string[] | undefined> = {
  scenarios: ['name', 'author', 'date', 'description', 'scenario', 'noScenarioReport'],
  scenario: [
    'name',
    'description',
    'namespace',
    'match',
    'validateWithXmlSchema',
    'validateWithSchematron',
    'createReport',
    'acceptMatch',
  ],
  validateWithXmlSchema: ['resource'],
  validateWithSchematron: ['resource'],
  createReport: ['resource', 'customLevel'],
};

function textOf({ children }: OutlineElement): string {
  return children
    .filter((child) => typeof child === 'string')
    .join('')
    .trim();
}

function fault({ origin: { place } }: OutlineElement, message: string): ConfigError {
  return new ConfigError([{ file: fileURLToPath(place.file!), line: place.line, message }]);
}

function checkNames(parent: OutlineElement): void {
  const allowed = ALLOWED_CHILDREN[parent.name.local];
  if (allowed === undefined) return;
  for (const child of parent.children.filter(isElement)) {
    const { uri, local } = child.name;
    if (uri !== SCENARIOS_NAMESPACE || !allowed.includes(local))
      throw fault(child, `The element ${local} is not known here. These are: ${allowed.join(', ')}.`);
    checkNames(child);
  }
}

function all(parent: OutlineElement, local: string): OutlineElement[] {
  return parent.children.filter(isElement).filter(({ name }) => name.local === local);
}

function optional(parent: OutlineElement, local: string): OutlineElement | undefined {
  const [first, second] = all(parent, local);
  if (second !== undefined)
    throw fault(second, `The element ${parent.name.local} may have only one ${local}.`);
  return first;
}

function some(parent: OutlineElement, local: string): OutlineElement[] {
  const found = all(parent, local);
  if (found.length === 0) throw fault(parent, `The element ${parent.name.local} needs the element ${local}.`);
  return found;
}

function one(parent: OutlineElement, local: string): OutlineElement {
  return optional(parent, local) ?? some(parent, local)[0];
}

function definitionOf(element: OutlineElement): Definition {
  const { local } = element.name;
  const children = element.children.filter(isElement);
  const plain = [...element.attributes.values()].filter(({ name }) => name.uri === '');
  const text = /match$/i.test(local) ? textOf(element) : normalizeSpace(textOf(element));
  return {
    local,
    attributes: Object.fromEntries(plain.map(({ name, value }) => [name.local, value])),
    content: children.length > 0 ? children.map(definitionOf) : text,
  };
}

function xpathOf(element: OutlineElement, scenario: OutlineElement): BoundXPath {
  const xpath: BoundXPath = {
    text: textOf(element),
    namespaces: all(scenario, 'namespace').map((binding) => [
      attribute(binding, 'prefix') ?? '',
      textOf(binding),
    ]),
  };
  const reason = staticFaultOf(xpath);
  if (reason !== undefined) throw fault(element, `The ${element.name.local} is not XPath. ${reason}`);
  return xpath;
}

function customLevelsOf(element: OutlineElement): Scenario['customLevels'] {
  const severity = SEVERITIES.get(attribute(element, 'level')?.trim() ?? '');
  if (severity === undefined) throw fault(element, 'The level must be error, warning or information.');
  return textOf(element)
    .split(/\s+/)
    .map((id) => [id, severity]);
}

class ScenarioFile {
  readonly text: string;
  readonly scenarios: Scenario[];
  readonly fallback: ScenarioResource;

  constructor(
    file: string,
    private readonly repository: string,
    private readonly repositoryUri: string,
  ) {
    const resource = { uri: pathToFileURL(file).href, bytes: readConfigFile(file) };
    const top = withTrees(() => {
      const document = parseXml(resource, { positions: true });
      return outlineOf(document, childElements(document.root)[0], false, undefined, true);
    });
    const isKnown = top.name.uri === SCENARIOS_NAMESPACE && top.name.local === 'scenarios';
    if (!isKnown || !/^\s*1\b/.test(attribute(top, 'frameworkVersion') ?? ''))
      throw fault(
        top,
        `This is not a scenarios.xml for version 1 of KoSIT's validator, in ${SCENARIOS_NAMESPACE}.`,
      );
    checkNames(top);

    this.text = declaringUtf8(decodeText(resource));
    this.scenarios = some(top, 'scenario').map((scenario) => this.scenarioOf(scenario));
    this.fallback = this.resourceOf(one(one(top, 'noScenarioReport'), 'resource'));
  }

  private scenarioOf(element: OutlineElement): Scenario {
    const report = optional(element, 'createReport');
    const acceptMatch = optional(element, 'acceptMatch');
    return {
      name: normalizeSpace(textOf(one(element, 'name'))),
      match: xpathOf(one(element, 'match'), element),
      schemas: some(one(element, 'validateWithXmlSchema'), 'resource').map((each) => this.resourceOf(each)),
      rules: all(element, 'validateWithSchematron').map((step) => this.resourceOf(one(step, 'resource'))),
      report: report && this.resourceOf(one(report, 'resource')),
      customLevels: report ? all(report, 'customLevel').flatMap(customLevelsOf) : [],
      acceptMatch: acceptMatch && xpathOf(acceptMatch, element),
      definition: definitionOf(element),
    };
  }

  private resourceOf(element: OutlineElement): ScenarioResource {
    const { repository } = this;
    const location = one(element, 'location');
    const url = URL.parse(textOf(location), pathToFileURL(repository + sep).href);
    const isLocal = url?.protocol === 'file:' && url.host === '' && !/%2f/i.test(url.pathname);
    const path = isLocal
      ? sitePathOf(relative(repository, fileURLToPath(url)).replaceAll(sep, '/'))
      : undefined;
    if (path === undefined || !new Folder(repository, []).find(path)?.stats.isFile()) {
      const advice = 'Use a built configuration, or name its folder with --repository.';
      throw fault(location, `The repository ${repository} has no file ${textOf(location)}. ${advice}`);
    }
    return {
      name: normalizeSpace(textOf(one(element, 'name'))),
      uri: this.repositoryUri + path.slice(1),
      definition: definitionOf(element),
    };
  }
}

/** Takes absolute paths. There is a repository for each file, or one for all, or each file's folder is its own. */
export function loadScenarios(files: string[], given: string[] = []): ScenarioSet {
  if (given.length > 1 && given.length !== files.length)
    throw new ConfigError([
      { message: 'Name one repository for all the files of scenarios, or one for each.' },
    ]);

  const folders = files.map((file, index) => given[index] ?? given[0] ?? dirname(file));
  const repositories = [...new Set(folders)];
  const read = files.map((file, index) => {
    const uri = privateFolderUri(REPOSITORY_SCHEME, repositories.indexOf(folders[index]));
    return loading(() => new ScenarioFile(file, folders[index], uri));
  });
  const [{ fallback, text }] = read;
  return { scenarios: read.flatMap(({ scenarios }) => scenarios), fallback, text, repositories };
}
