// xs:unique, xs:key and xs:keyref (§3.11.4). An element's constraints are checked at its end, when all that they
// select has its type.

import { quoted } from '../../../xdm/errors.js';
import { ownText, stringValue } from '../../../xml/string-value.js';
import { contentStart, kindOf, nameOf, NodeKind, nodes } from '../../../xml/tree.js';
import {
  type AttributeUse,
  type IdentityConstraint,
  localOf,
  type NameTest,
  namespaceOf,
  type Path,
  textTypeOf,
} from '../components.js';
import { joinedKeys, type Key, keyOf } from '../values/comparison.js';
import type { NodeTypes } from './node-types.js';
import { describeNode, type Reporter } from './reporter.js';

/** A node, or an attribute that is there only by default. */
type Field = number | AttributeUse;

/** The keys that one constraint found under one element. */
interface Table {
  element: number;
  keys: Set<Key>;
}

function passes({ uri, local }: NameTest, name: { uri: string; local: string }): boolean {
  return (local === undefined || local === name.local) && (uri === undefined || uri === name.uri);
}

/** Whether the steps lead to `element` from `from` or one of its descendants. */
function endsAt(steps: NameTest[], from: number, element: number): boolean {
  let node = element;
  for (let index = steps.length - 1; index >= 0; index--) {
    if (node === from || !passes(steps[index], nameOf(node))) return false;
    node = nodes.parent[node];
  }
  return true;
}

function addChildren(steps: NameTest[], index: number, from: number, found: number[]): void {
  if (index === steps.length) {
    found.push(from);
    return;
  }
  for (let child = from + 1; child < nodes.end[from]; child = nodes.end[child])
    if (kindOf(child) === NodeKind.Element && passes(steps[index], nameOf(child)))
      addChildren(steps, index + 1, child, found);
}

function elementsOf({ startsAnywhere, steps }: Path, from: number): number[] {
  const found: number[] = [];
  if (!startsAnywhere) addChildren(steps, 0, from, found);
  else
    for (let node = from; node < nodes.end[from]; node++)
      if (kindOf(node) === NodeKind.Element && endsAt(steps, from, node)) found.push(node);
  return found;
}

function selectedBy({ selector }: IdentityConstraint, from: number): number[] {
  if (selector.length === 1) return elementsOf(selector[0], from);
  return [...new Set(selector.flatMap((path) => elementsOf(path, from)))].sort((a, b) => a - b);
}

export class IdentityChecker {
  /** For each key that an open element's keyref refers to: how many do, and its tables so far. */
  private readonly wanted = new Map<IdentityConstraint, { users: number; tables: Table[] }>();

  constructor(
    private readonly types: NodeTypes,
    private readonly reporter: Reporter,
  ) {}

  enter(constraints: IdentityConstraint[]): void {
    for (const { key } of constraints) {
      if (key === undefined) continue;
      const wanted = this.wanted.get(key) ?? { users: 0, tables: [] };
      wanted.users++;
      this.wanted.set(key, wanted);
    }
  }

  leave(element: number, constraints: IdentityConstraint[]): void {
    for (const constraint of constraints)
      if (constraint.key === undefined) this.checkUnique(element, constraint);
    for (const constraint of constraints)
      if (constraint.key !== undefined) this.checkKeyref(element, constraint, constraint.key);
  }

  private checkUnique(element: number, constraint: IdentityConstraint): void {
    const keys = new Set<Key>();
    for (const target of selectedBy(constraint, element)) {
      const key = this.keyAt(target, constraint);
      if (key === undefined) continue;
      const { size } = keys;
      keys.add(key);
      if (keys.size === size) {
        const rule = constraint.kind === 'key' ? '4.2.2' : '4.1';
        const problem = `occurs twice in ${describeNode(element)}, which the constraint ${localOf(constraint.name)} forbids`;
        this.reporter.atEnd(
          this.lastNodeOf(target, constraint),
          `cvc-identity-constraint.${rule}`,
          `${this.describeKey(target, constraint)} ${problem}.`,
        );
      }
      if (this.reporter.isSettled) return;
    }
    this.wanted.get(constraint)?.tables.push({ element, keys });
  }

  private checkKeyref(element: number, keyref: IdentityConstraint, key: IdentityConstraint): void {
    const wanted = this.wanted.get(key)!;
    const isKnown = lookUpIn(
      wanted.tables.slice(wanted.tables.findLastIndex((table) => table.element < element) + 1),
      element,
    );
    for (const target of selectedBy(keyref, element)) {
      const value = this.keyAt(target, keyref);
      if (value === undefined || isKnown(value)) continue;
      const problem = `is not among the keys of ${localOf(key.name)}, as ${localOf(keyref.name)} requires`;
      this.reporter.atStart(
        target,
        'cvc-identity-constraint.4.3',
        `${this.describeKey(target, keyref)} ${problem}.`,
      );
      if (this.reporter.isSettled) break;
    }

    wanted.users--;
    if (wanted.users === 0) this.wanted.delete(key);
  }

  /** Nothing if a field has no value. What is wrong with the fields is reported. */
  private keyAt(target: number, constraint: IdentityConstraint): Key | undefined {
    // What a wildcard skips is not selected.
    if (this.types.typeOf(target) === undefined) return undefined;

    const keys: Key[] = [];
    for (const { text, paths } of constraint.fields) {
      const fields = this.fieldsOf(paths, target);
      const fault = this.faultOf(fields, target, constraint);
      if (fault !== undefined) {
        const message = `The field "${text}" of the constraint ${localOf(constraint.name)} ${fault.problem} in ${describeNode(target)}.`;
        this.reporter.atEnd(
          typeof fields.at(-1) === 'number' ? (fields.at(-1) as number) : target,
          `cvc-identity-constraint.${fault.clause}`,
          message,
        );
        return undefined;
      }

      const key = fields.length === 0 ? undefined : this.keyOfField(fields[0]);
      if (key !== undefined) keys.push(key);
    }
    return keys.length === constraint.fields.length ? joinedKeys(keys, '\x02') : undefined;
  }

  private faultOf(
    fields: Field[],
    target: number,
    constraint: IdentityConstraint,
  ): { clause: string; problem: string } | undefined {
    const { kind } = constraint;
    const [field] = fields;
    if (fields.length > 1) return { clause: '3', problem: 'has several values' };
    if (field === undefined && kind === 'key') {
      const hasOthers = constraint.fields.some(({ paths }) => this.fieldsOf(paths, target).length > 0);
      return { clause: hasOthers ? '4.2.1.b' : '4.2.1.a', problem: 'is missing' };
    }
    if (typeof field !== 'number' || kindOf(field) !== NodeKind.Element) return undefined;
    if (textTypeOf(this.types.typeOf(field)!) === undefined)
      return { clause: '3', problem: 'has no simple type' };
    return kind === 'key' && this.types.isNillable(field)
      ? { clause: '4.2.3', problem: 'is nillable' }
      : undefined;
  }

  private keyOfField(field: Field): Key | undefined {
    const { types } = this;
    if (typeof field === 'number' && types.isNilled(field)) return undefined;
    if (typeof field === 'number' && types.typeOf(field) === undefined) return ownText(field);
    const value =
      typeof field === 'number' ? types.valueOf(field) : types.read(field.type, field.constraint!);
    return value === undefined ? undefined : keyOf(value);
  }

  private fieldsOf(paths: Path[], target: number): Field[] {
    const fields: Field[] = [];
    for (const path of paths) {
      // Most fields are attributes of the selected element itself.
      if (path.steps.length === 0 && !path.startsAnywhere) this.addFields(path, target, fields);
      else for (const element of elementsOf(path, target)) this.addFields(path, element, fields);
    }
    return paths.length === 1 ? fields : [...new Set(fields)];
  }

  private addFields({ attribute: test }: Path, element: number, fields: Field[]): void {
    if (this.types.typeOf(element) === undefined) return;
    if (test === undefined) {
      fields.push(element);
      return;
    }

    const before = fields.length;
    for (let node = element + 1, end = contentStart(element); node < end; node++)
      if (passes(test, nameOf(node))) fields.push(node);
    if (fields.length > before && test.local !== undefined) return;

    for (const use of this.types.defaultedAttributes(element))
      if (passes(test, { uri: namespaceOf(use.name), local: localOf(use.name) })) fields.push(use);
  }

  /** Where a key becomes whole. */
  private lastNodeOf(target: number, { fields }: IdentityConstraint): number {
    const found = fields.flatMap(({ paths }) => this.fieldsOf(paths, target));
    return Math.max(target, ...found.filter((field) => typeof field === 'number'));
  }

  private describeKey(target: number, { fields }: IdentityConstraint): string {
    const texts = fields.map(({ paths }) => {
      const [field] = this.fieldsOf(paths, target);
      if (typeof field !== 'number') return field.constraint!.text;
      return this.types.defaultOf(field)?.text ?? stringValue(field);
    });
    return `The ${texts.length === 1 ? 'value' : 'combination'} ${texts.map(quoted).join(', ')}`;
  }
}

/** A key counts if the element's own table has it, or just one branch below does (§3.11.5). */
function lookUpIn(tables: Table[], element: number): (key: Key) => boolean {
  if (tables.length === 1) return (key) => tables[0].keys.has(key);

  // The tables are in order of their elements' ends, so one that holds another comes after it.
  const CONTESTED = -1;
  const owners = new Map<Key, number>();
  for (const { element: owner, keys } of tables.toReversed())
    for (const key of keys) {
      const other = owners.get(key);
      if (other === undefined) owners.set(key, owner);
      else if (other !== CONTESTED && other !== element && !(other < owner && owner < nodes.end[other]))
        owners.set(key, CONTESTED);
    }
  return (key) => (owners.get(key) ?? CONTESTED) !== CONTESTED;
}
