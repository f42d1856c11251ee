// From an assembled schema to what one phase of it checks: nothing abstract is left, and no name is in doubt.

import { ApplyXsltError } from '../../errors.js';
import { isXsl, type OutlineElement } from '../../xml/outline.js';
import { attribute, isElement, plainAttributes, required } from '../schema-files.js';
import { schemaFault } from '../validator.js';
import { childrenNamed, isSch } from './assemble.js';
import { fillIn, type Placeholders } from './placeholders.js';

export interface Assertion {
  element: OutlineElement;
  /** The diagnostics and properties that it refers to. */
  details: OutlineElement[];
}

export interface Rule {
  element: OutlineElement;
  /** Assertions, and the variables between them. */
  body: (Assertion | OutlineElement)[];
}

export interface Pattern {
  element: OutlineElement;
  rules: Rule[];
}

export interface Model {
  top: OutlineElement;
  version: '1.0' | '2.0' | '3.0';
  namespaces: Map<string, string>;
  /** XSLT's own, such as functions and keys. */
  declarations: OutlineElement[];
  variables: OutlineElement[];
  patterns: Pattern[];
}

const VERSIONS: [RegExp, Model['version']][] = [
  [/^(xslt1?|exslt|xpath)$/, '1.0'],
  [/^(xslt|xpath)2$/, '2.0'],
  [/^(xslt3|xpath31?)$/, '3.0'],
];

const PATTERN_CONTENT = 'title p let rule param';
/** A misspelt or misplaced element would be a check that silently never runs. */
const CONTENT: Record<string, string | undefined> = {
  schema: 'title ns p let phase pattern group rules diagnostics properties',
  phase: 'p let active',
  pattern: PATTERN_CONTENT,
  group: PATTERN_CONTENT,
  rule: 'title p let assert report extends',
};

const CHECKS = ['pattern', 'rule', 'assert', 'report'];

function fault({ origin }: OutlineElement, message: string): never {
  throw schemaFault(origin.place, message);
}

function checkContent(parent: OutlineElement): void {
  const allowed = CONTENT[parent.name.local]?.split(' ');
  if (allowed === undefined) return;
  const stray = parent.children
    .filter(isElement)
    .find(({ name }) => name.uri === '' && CHECKS.includes(name.local));
  if (stray !== undefined)
    fault(stray, `This ${stray.name.local} is in no namespace, so it would never run.`);

  const names = new Set<string>();
  for (const child of parent.children.filter(isElement).filter((node) => isSch(node))) {
    const { local } = child.name;
    if (!allowed.includes(local))
      fault(child, `Schematron has no element ${local} inside ${parent.name.local}.`);
    if (local === 'let' && names.has(nameOf(child)))
      fault(child, `The variable $${nameOf(child)} is defined twice.`);
    if (local === 'let') names.add(nameOf(child));
    checkContent(child);
  }
}

function nameOf(element: OutlineElement): string {
  return required(element, 'name').trim();
}

function idOf(element: OutlineElement): string | undefined {
  return attribute(element, 'id')?.trim();
}

function isAbstract(element: OutlineElement): boolean {
  return attribute(element, 'abstract')?.trim() === 'true';
}

function versionOf(top: OutlineElement): Model['version'] {
  const binding = attribute(top, 'queryBinding') ?? 'xslt';
  const known = VERSIONS.find(([pattern]) => pattern.test(binding.trim().toLowerCase()));
  return (
    known?.[1] ?? fault(top, `The query binding "${binding}" is not supported. Use xslt, xslt2 or xslt3.`)
  );
}

/** Nothing stands for all patterns. */
function phaseOf(top: OutlineElement, asked: string | undefined): OutlineElement | undefined {
  const isDefault = !asked || /^#?DEFAULT$/.test(asked);
  const id = isDefault ? attribute(top, 'defaultPhase')?.trim() : asked;
  const phases = childrenNamed(top, 'phase');
  const phase = phases.find((candidate) => idOf(candidate) === id);
  if (phase !== undefined || id === undefined || /^#?ALL$/.test(id)) return phase;
  const message = `The schema has no phase "${id}". It has: ${[...phases.map(idOf), 'ALL'].join(', ')}.`;
  throw new ApplyXsltError(isDefault ? 'schema-invalid' : 'schema-not-found', message, top.origin.place);
}

class ModelReader {
  readonly variables = new Map<string, OutlineElement>();
  private readonly patterns: OutlineElement[];
  private readonly details = new Map<string, OutlineElement>();
  private renamings = 0;

  constructor(private readonly top: OutlineElement) {
    this.patterns = childrenNamed(top, 'pattern', 'group');
    for (const list of childrenNamed(top, 'diagnostics', 'properties'))
      for (const detail of childrenNamed(list, 'diagnostic', 'property'))
        this.details.set(`${detail.name.local} ${idOf(detail)}`, detail);
  }

  /** A phase's variable takes the place of the schema's. If all patterns run, it only fills a gap. */
  read(phase: OutlineElement | undefined): Pattern[] {
    for (const holder of phase === undefined
      ? [...childrenNamed(this.top, 'phase'), this.top]
      : [this.top, phase])
      for (const variable of childrenNamed(holder, 'let')) this.variables.set(nameOf(variable), variable);
    // Several patterns may share an id.
    const active =
      phase && childrenNamed(phase, 'active').map((element) => idOf(this.patternNamedBy(element, 'pattern')));
    return this.patterns
      .filter((pattern) => !isAbstract(pattern) && (active?.includes(idOf(pattern)) ?? true))
      .flatMap((pattern) => this.instantiate(pattern));
  }

  private patternNamedBy(element: OutlineElement, name: string): OutlineElement {
    const id = required(element, name).trim();
    return (
      this.patterns.find((pattern) => idOf(pattern) === id) ?? fault(element, `There is no pattern "${id}".`)
    );
  }

  private instantiate(instance: OutlineElement): Pattern[] {
    const model = instance.attributes.has('is-a') ? this.patternNamedBy(instance, 'is-a') : instance;
    const parameters: Placeholders = new Map(
      [...childrenNamed(model, 'param'), ...childrenNamed(instance, 'param')].map((parameter) => [
        nameOf(parameter),
        { text: required(parameter, 'value'), place: parameter.origin.place },
      ]),
    );
    const renamed = this.renamedVariables(model);
    const adapt = (element: OutlineElement): OutlineElement => {
      const adapted = fillIn(fillIn(element, parameters), renamed);
      const name = isSch(element, 'let') ? renamed.get(nameOf(element))?.text.slice(1) : undefined;
      return { ...adapted, attributes: new Map([...adapted.attributes, ...plainAttributes({ name })]) };
    };
    for (const variable of childrenNamed(model, 'let').map(adapt))
      this.variables.set(nameOf(variable), variable);

    const rules = childrenNamed(model, 'rule')
      .filter((rule) => !isAbstract(rule))
      .map((rule) => ({
        element: adapt({ ...rule, children: [] }),
        body: this.bodyOf(rule, model, []).map((part) =>
          isSch(part, 'assert') || isSch(part, 'report')
            ? { element: adapt(part), details: this.detailsOf(part).map(adapt) }
            : adapt(part),
        ),
      }));
    const attributes = new Map([...model.attributes, ...instance.attributes]);
    const element = adapt({ ...instance, attributes, children: childrenNamed(instance, 'title') });
    // In a group, a rule does not keep the later ones from a node.
    return instance.name.local === 'group'
      ? rules.map((rule) => ({ element, rules: [rule] }))
      : [{ element, rules }];
  }

  /** Rule contexts may use a pattern's variables, so these are global. One whose name is taken gets another. */
  private renamedVariables(pattern: OutlineElement): Placeholders {
    const taken = childrenNamed(pattern, 'let')
      .map(nameOf)
      .filter((name) => this.variables.has(name));
    return new Map(taken.map((name) => [name, { text: `$${name}.of-pattern.${++this.renamings}` }]));
  }

  private bodyOf(rule: OutlineElement, pattern: OutlineElement, open: OutlineElement[]): OutlineElement[] {
    return rule.children.filter(isElement).flatMap((part) => {
      if (!isSch(part, 'extends'))
        return isXsl(part) || ['let', 'assert', 'report'].some((local) => isSch(part, local)) ? [part] : [];
      const id = required(part, 'rule').trim();
      // The standard looks only in the same pattern. Other processors look further, and schemas rely on that.
      const base =
        [pattern, ...childrenNamed(this.top, 'rules'), ...this.patterns]
          .flatMap((holder) => childrenNamed(holder, 'rule'))
          .find((candidate) => isAbstract(candidate) && idOf(candidate) === id) ??
        fault(part, `There is no abstract rule "${id}".`);
      if (open.includes(base)) fault(part, `The abstract rule "${id}" extends itself.`);
      return this.bodyOf(base, pattern, [...open, base]);
    });
  }

  private detailsOf(assertion: OutlineElement): OutlineElement[] {
    return Object.entries({ diagnostics: 'diagnostic', properties: 'property' }).flatMap(([list, kind]) =>
      (attribute(assertion, list)?.match(/\S+/g) ?? []).map(
        (id) => this.details.get(`${kind} ${id}`) ?? fault(assertion, `There is no ${kind} "${id}".`),
      ),
    );
  }
}

export function readModel(top: OutlineElement, phase: string | undefined): Model {
  const version = versionOf(top);
  checkContent(top);
  if (childrenNamed(top, 'pattern', 'group').length === 0)
    fault(top, 'The schema has no pattern, so it checks nothing.');
  const reader = new ModelReader(top);
  const patterns = reader.read(phaseOf(top, phase));
  const bindings = childrenNamed(top, 'ns').map(
    (ns) => [required(ns, 'prefix').trim(), required(ns, 'uri').trim()] as const,
  );
  return {
    top,
    version,
    namespaces: new Map(bindings.filter(([prefix, uri]) => prefix !== '' && uri !== '' && prefix !== 'xml')),
    declarations: [top, ...childrenNamed(top, 'pattern')]
      .flatMap(({ children }) => children.filter(isElement))
      .filter((child) => isXsl(child)),
    variables: [...reader.variables.values()],
    patterns,
  };
}
