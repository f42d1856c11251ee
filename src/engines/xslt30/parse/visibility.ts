// xsl:expose (XSLT 3.0 §3.5.3.1). With no other package to use this one, visibility only limits where a run starts.

import { splitClarkName } from '../names.js';
import { faultAt, placed } from './context.js';
import type { Declared, ModeProperties, StylesheetModel, Xsl } from './model.js';
import { type NameTest, nameTest, passes } from './values.js';

type Visibility = Xsl<'expose'>['visibility'];

interface Component {
  kind: Xsl<'expose'>['component'];
  name: string;
  arity?: number;
  holder: { visibility?: Visibility };
}

interface Exposure extends NameTest {
  expose: Xsl<'expose'>;
  arity?: number;
}

const NARROWER: Record<Visibility, Visibility[]> = {
  public: ['public', 'final', 'private'],
  final: ['final', 'private'],
  private: ['private'],
  abstract: ['abstract'],
};

export const isPublic = ({ visibility }: { visibility?: Visibility }): boolean =>
  visibility === 'public' || visibility === 'final';
const specificity = ({ uri, local }: NameTest): number =>
  Number(uri !== undefined) + Number(local !== undefined);

/** Afterwards, a component that has no `visibility` is private. */
export function applyExposure(model: StylesheetModel, exposes: Declared<'expose'>[]): void {
  const implicit =
    model.top.kind !== 'package' || model.top['declared-modes'] === false ? declareUsedModes(model) : [];
  const components = componentsOf(model);
  if (model.top.kind !== 'package') {
    for (const { kind, holder } of components)
      if (kind === 'template' || kind === 'mode') holder.visibility ??= 'public';
    return;
  }

  const exposures = exposes.flatMap((expose) =>
    expose.names.map((token) => exposureOf(expose, token, components)),
  );
  exposures.sort((left, right) => specificity(left) - specificity(right));
  for (const component of components) {
    const best = exposures.findLast((exposure) => selects(exposure, component));
    const declared = component.holder.visibility;
    if (best === undefined || (declared !== undefined && specificity(best) < 2)) continue;
    const { visibility } = best.expose;
    if (visibility === 'abstract' && declared !== 'abstract')
      throw faultAt(best.expose, 'XTSE3025', `"${component.name}" is not declared abstract.`);
    if (declared !== undefined && !NARROWER[declared].includes(visibility))
      throw faultAt(
        best.expose,
        'XTSE3010',
        `"${component.name}" is declared ${declared}, so it cannot be ${visibility}.`,
      );
    component.holder.visibility = visibility;
  }
  for (const mode of implicit) mode.visibility ??= 'public';
}

/** A mode that only templates name is open to a run, unless it is exposed as private. */
function declareUsedModes({ templates, modes }: StylesheetModel): ModeProperties[] {
  const used = new Set(templates.flatMap(({ mode = [] }) => (mode === '#all' ? [] : mode)));
  const undeclared = [...used].filter((name) => !modes.has(name));
  for (const name of undeclared) modes.set(name, {});
  return undeclared.map((name) => modes.get(name)!);
}

function componentsOf({
  namedTemplates,
  functions,
  globals,
  attributeSets,
  modes,
}: StylesheetModel): Component[] {
  const all = (
    kind: Component['kind'],
    holders: Iterable<readonly [string, Component['holder']]>,
  ): Component[] => Array.from(holders, ([name, holder]) => ({ kind, name, holder }));
  return [
    ...all('template', namedTemplates),
    ...all('mode', modes).filter(({ name }) => name !== ''),
    ...all(
      'attribute-set',
      Array.from(attributeSets, ([name, sets]) => [name, sets.at(-1)!] as const),
    ),
    ...all(
      'variable',
      [...globals].flatMap(([name, global]) => (global.kind === 'variable' ? [[name, global] as const] : [])),
    ),
    ...Array.from(functions.values(), (holder) => ({
      kind: holder.kind,
      name: holder.name,
      arity: holder.parts.length,
      holder,
    })),
  ];
}

function exposureOf(expose: Xsl<'expose'>, token: string, components: Component[]): Exposure {
  const [, name, arity] = /^(.*?)(?:#(\d+))?$/s.exec(token)!;
  const test = placed(expose.context, () => nameTest(name, expose.context, ''));
  const exposure = { ...test, expose, arity: arity === undefined ? undefined : Number(arity) };
  if (specificity(test) < 2) return exposure;
  if (expose.component === '*')
    throw faultAt(expose, 'XTSE3022', `With component="*", "${token}" must be a wildcard.`);
  if (!components.some((component) => selects(exposure, component)))
    throw faultAt(expose, 'XTSE3020', `There is no ${expose.component} named "${token}".`);
  return exposure;
}

function selects(exposure: Exposure, { kind, name, arity }: Component): boolean {
  const { component } = exposure.expose;
  return (
    (component === '*' || component === kind) &&
    (exposure.arity ?? arity) === arity &&
    passes(exposure, splitClarkName(name))
  );
}
