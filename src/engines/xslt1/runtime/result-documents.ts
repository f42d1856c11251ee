// The results of exsl:document, as libxslt writes them, and those of Xalan's Redirect extension.

import { fail } from '../../../runtime/fail.js';
import { checkUriLength } from '../../../runtime/limits.js';
import { words } from '../../../runtime/strings.js';
import { outputEncoding } from '../../../xml/serialize/encoding.js';
import { createSerializer } from '../../../xml/serialize/libxslt/document.js';
import type { OutputProperties, ResultSink, ResultType } from '../../../xml/serialize/output.js';
import type { Receiver, Serializer } from '../../../xml/serialize/receiver.js';
import { absoluteUri } from '../../../xml/url.js';
import type { ResultDocument, RunOptions } from '../../engine.js';
import type { Namespaces } from '../../shared/names.js';
import { NOWHERE, sinkFor } from '../../shared/result-documents.js';
import { expandName } from './names.js';

/** All but the first are Xalan's. */
export type ResultDialect = 'document' | 'open' | 'write' | 'close';

type Attributes = ReadonlyMap<string, string>;
type Options = Pick<RunOptions, 'baseOutputUri' | 'onResultDocument' | 'onWarning'>;

const FLAGS = new Map<string | undefined, boolean>([
  ['yes', true],
  ['no', false],
]);
const METHODS = ['xml', 'html', 'text', 'xhtml'] as const;

/** A value that is not allowed counts as absent, since stylesheets pass on their empty parameters. */
function propertiesOf(attributes: Attributes, namespaces: Namespaces): OutputProperties {
  const token = (name: string): string | undefined => attributes.get(name)?.trim() || undefined;
  const flag = (name: string): boolean | undefined => FLAGS.get(token(name));
  const elements = token('cdata-section-elements');
  const encoding = token('encoding');
  const properties: OutputProperties = {
    method: METHODS.find((method) => method === token('method')),
    version: token('version'),
    encoding: encoding && (outputEncoding(encoding) ? encoding : 'UTF-8'),
    omitXmlDeclaration: flag('omit-xml-declaration'),
    standalone: flag('standalone'),
    doctypePublic: attributes.get('doctype-public'),
    doctypeSystem: attributes.get('doctype-system'),
    cdataSectionElements: elements
      ? words(elements).map((name) => expandName(name, namespaces, true))
      : undefined,
    indent: flag('indent'),
    mediaType: token('media-type'),
  };
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== undefined));
}

/** libxslt makes no file of a result that is empty. */
function unlessEmpty(open: () => ResultSink): ResultSink {
  let type: ResultType;
  let sink: ResultSink | undefined;
  return {
    start: (chosen) => void (type = chosen),
    write: (chunk) => {
      if (sink === undefined) {
        sink = open();
        sink.start(type);
      }
      sink.write(chunk);
    },
  };
}

export class ResultDocuments {
  /** The instructions that are running, innermost last. */
  private readonly entered: { uri: string; out: Serializer }[] = [];
  /** By URI, the results that redirect:open keeps open for several redirect:write. */
  private readonly held = new Map<string, Serializer>();

  constructor(private readonly options: Options) {}

  /** Gives the receiver for an instruction's content. `declared` is the stylesheet's xsl:output. */
  enter(
    hrefs: string[],
    attributes: Attributes,
    dialect: ResultDialect,
    namespaces: Namespaces,
    declared: OutputProperties,
  ): Receiver {
    const isXalan = dialect !== 'document';
    const href = hrefs.find(Boolean) ?? fail('XTDE0030', 'The result document has no name.');
    const base = (isXalan ? undefined : this.entered.at(-1)?.uri) ?? this.options.baseOutputUri ?? NOWHERE;
    checkUriLength(href);
    const uri = absoluteUri(href, base) ?? fail('XTDE0030', `"${href}" is not a URI.`);
    const appends = /^\s*(yes|true)\s*$/.test(attributes.get('append') ?? '');
    const properties = { ...(isXalan && declared), ...propertiesOf(attributes, namespaces) };
    if (appends) properties.omitXmlDeclaration = true;

    const out = this.held.get(uri) ?? this.serializerFor({ href, uri, appends }, properties);
    if (dialect === 'open') this.held.set(uri, out);
    if (dialect === 'close') this.held.delete(uri);
    this.entered.push({ uri, out });
    return out;
  }

  leave(): void {
    const { uri, out } = this.entered.pop()!;
    if (this.held.get(uri) !== out && !this.entered.some((outer) => outer.out === out)) out.end();
  }

  finish(): void {
    for (const out of this.held.values()) out.end();
  }

  private serializerFor(result: ResultDocument, properties: OutputProperties): Serializer {
    return createSerializer(
      properties,
      unlessEmpty(() => sinkFor(result, this.options)),
    );
  }
}
