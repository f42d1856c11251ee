// xs:unique, xs:key and xs:keyref, and the subset of XPath that they use (§3.11).

import { NC_NAME } from '../../../xml/reader/characters.js';
import { type IdentityConstraint, type NameTest, namespaceOf, type Path } from '../components.js';
import type { Source } from '../read/source.js';
import type { Builder } from './builder.js';

const STEP = new RegExp(`^(?:(@|attribute ?::|child ?::) ?)?(?:(${NC_NAME}):)?(${NC_NAME}|\\*)$`, 'u');
const ANYWHERE = /^\. ?\/\//;

function pathOf(text: string, source: Source): Path {
  const refuse = (): never =>
    source.fault(`"${source.get('xpath')}" is not among the paths that a ${source.kind} may have.`);

  const path: Path = { startsAnywhere: ANYWHERE.test(text), steps: [], attribute: undefined };
  for (const step of text.replace(ANYWHERE, '').split('/')) {
    if (path.attribute !== undefined) refuse();
    if (step.trim() === '.') continue;

    const [, axis, prefix, local] = STEP.exec(step.trim()) ?? refuse();
    const isAttribute = axis !== undefined && !axis.startsWith('child');
    const test: NameTest = {
      uri: isAttribute ? '' : source.xpathNamespace,
      local: local === '*' ? undefined : local,
    };
    if (prefix !== undefined) test.uri = namespaceOf(source.expand(`${prefix}:a`));
    else if (local === '*') test.uri = undefined;

    if (!isAttribute) path.steps.push(test);
    else if (source.kind === 'field') path.attribute = test;
    else refuse();
  }
  return path;
}

function pathsOf(source: Source): Path[] {
  const branches = source.get('xpath')!.split('|');
  return branches.map((branch) => pathOf(branch.trim(), source));
}

function named(qName: string, source: Source, builder: Builder): IdentityConstraint {
  return (
    builder.identities.get(source.expand(qName)) ?? source.fault(`There is no key or constraint ${qName}.`)
  );
}

function referredKey(source: Source, keyref: IdentityConstraint, builder: Builder): IdentityConstraint {
  const key = named(
    source.get('refer') ?? source.fault('A keyref needs the attribute refer.'),
    source,
    builder,
  );
  if (key.kind === 'keyref') source.fault('A keyref must refer to an xs:key or xs:unique.');
  if (key.fields.length !== keyref.fields.length)
    source.fault('A keyref must have as many fields as its key.');
  return key;
}

/** Gives a function that can find the constraint once all exist, since this one may only refer to another. */
export function identityOf(source: Source, builder: Builder): () => IdentityConstraint {
  const kind = source.kind as IdentityConstraint['kind'];
  const reference = source.get('ref');
  builder.schema.needsNodeTypes = true;
  if (reference !== undefined) {
    if ((source.get('name') ?? source.get('refer') ?? source.child()) !== undefined)
      source.fault('A reference to a constraint can have nothing else.');
    return () => {
      const found = named(reference, source, builder);
      return found.kind === kind ? found : source.fault(`${reference} is no xs:${kind}.`);
    };
  }

  const selector = source.child('selector');
  if (source.get('name') === undefined || selector === undefined)
    source.fault(`xs:${kind} needs a name, a selector and a field.`);
  const constraint: IdentityConstraint = {
    kind,
    name: source.globalName,
    selector: pathsOf(selector),
    fields: source.children('field').map((field) => ({ text: field.get('xpath')!, paths: pathsOf(field) })),
    key: undefined,
  };
  if (builder.identities.has(constraint.name))
    source.warn(`The constraint ${source.get('name')} is defined twice.`);
  else builder.identities.set(constraint.name, constraint);

  return () => {
    if (kind === 'keyref') constraint.key = referredKey(source, constraint, builder);
    return constraint;
  };
}
