// The options of fn:transform (F&O 3.1 §17.2.1).

import { fail, quoted } from '../../../xdm/errors.js';
import { type Item, QNameValue, type Sequence, type XdmMap } from '../../../xdm/items.js';
import { parametersOfMap } from '../../../xdm/serialize/parameter-map.js';
import { XSLT_NAMESPACE, clarkName } from '../../../xml/names.js';
import { rootOf } from '../../../xml/navigation.js';
import { optionOf } from '../../../xpath31/functions/options.js';
import { typeNamed } from '../../../xpath31/plan/library.js';
import type { Invocation, Values } from '../invocation.js';
import { systemProperty } from '../runtime/enquiries.js';

export const invalidOptions = (message: string): never => fail('FOXT0002', message);

const nameOf = ({ uri, local }: QNameValue): string => clarkName(uri, local);

export class TransformOptions {
  constructor(private readonly map: XdmMap) {
    const version = Number(this.text('xslt-version', 'xs:decimal') ?? 3);
    if (version > 3) fail('FOXT0001', `There is no processor for XSLT ${version}.`);
    if (map.get('package-name') !== undefined) fail('FOXT0001', 'A package cannot be found by its name.');
    this.checkProperties();
  }

  item<Type extends Item>(name: string, type: string): Type | undefined {
    return optionOf(this.map, name, typeNamed(type)) as Type | undefined;
  }

  text(name: string, type = 'xs:string'): string | undefined {
    return this.item(name, type)?.toString();
  }

  /** Which of these is given, if any. No more than one may be. */
  oneOf(...names: string[]): string | undefined {
    const [first, second] = names.filter((name) => this.map.get(name) !== undefined);
    return second === undefined
      ? first
      : invalidOptions(`transform() takes either "${first}" or "${second}".`);
  }

  values(name: string): Values {
    const entries = this.item<XdmMap>(name, 'map(*)')?.entries() ?? [];
    return new Map(
      entries.map(({ key, value }) => [
        key instanceof QNameValue ? nameOf(key) : invalidOptions(`The keys of "${name}" must be QNames.`),
        value,
      ]),
    );
  }

  get deliveryFormat(): string | undefined {
    const format = this.text('delivery-format');
    const isKnown = format === 'document' || format === 'serialized' || format === 'raw';
    return format === undefined || isKnown
      ? format
      : invalidOptions(`There is no delivery-format ${quoted(format)}.`);
  }

  /** `stripped` gives a node as the stylesheet is to see it. */
  invocation(stripped: (node: number) => number): Partial<Invocation> {
    this.oneOf('initial-mode', 'initial-template', 'initial-function');
    this.oneOf('source-node', 'initial-match-selection');
    const given = this.item<number>('source-node', 'node()');
    const source = given === undefined ? undefined : stripped(given);
    const output = this.item<XdmMap>('serialization-params', 'map(*)');
    return {
      initialMode: this.name('initial-mode'),
      initialTemplate: this.name('initial-template'),
      initialMatchSelection: source === undefined ? this.map.get('initial-match-selection') : [source],
      globalContextItem:
        this.item('global-context-item', 'item()') ?? (source === undefined ? undefined : rootOf(source)),
      values: new Map([...this.values('static-params'), ...this.values('stylesheet-params')]),
      output: output && parametersOfMap(output),
      initialFunction: this.initialFunction(),
      templateParameters: this.values('template-params'),
      tunnelParameters: this.values('tunnel-params'),
      enablesAssertions: this.item<boolean>('enable-assertions', 'xs:boolean'),
    };
  }

  private name(option: string): string | undefined {
    const name = this.item<QNameValue>(option, 'xs:QName');
    return name && nameOf(name);
  }

  private initialFunction(): Invocation['initialFunction'] {
    const name = this.name('initial-function');
    if (name === undefined) return undefined;
    const list = this.item<Item & { members: Sequence[] }>('function-params', 'array(*)');
    return { name, args: list?.members ?? invalidOptions('"initial-function" needs "function-params".') };
  }

  private checkProperties(): void {
    const prefix = `{${XSLT_NAMESPACE}}`;
    for (const [name, [value]] of this.values('requested-properties')) {
      const local = name.slice(prefix.length);
      const actual = name.startsWith(prefix) && local !== 'version' ? systemProperty(local) : undefined;
      const wanted = typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
      if (actual === undefined || actual === wanted) continue;
      fail('FOXT0001', `There is no processor whose xsl:${local} is ${quoted(wanted)}.`);
    }
  }
}
