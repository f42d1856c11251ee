// The principal result and those of xsl:result-document (XSLT 3.0 §25.1).

import { fail } from '../../../xdm/errors.js';
import type { Output } from '../../../xdm/output/output.js';
import { parametersOfDocument } from '../../../xdm/serialize/parameter-document.js';
import {
  mergedParameters,
  parseParameter,
  type SerializationParameters,
} from '../../../xdm/serialize/parameters.js';
import { clarkName } from '../../../xml/names.js';
import { type DynamicContext, urlOf } from '../../../xpath31/dynamic-context.js';
import type { CallSite } from '../../../xpath31/functions/definition.js';
import { NOWHERE } from '../../shared/result-documents.js';
import type { Destination, Invocation, ResultOpener, ResultRequest } from '../invocation.js';
import { resolveName } from '../names.js';
import type { Program } from './program.js';

/** The effective values of an xsl:result-document's attributes. */
export interface ResultAttributes {
  href: string;
  format: string | undefined;
  parameterDocument: string | undefined;
  /** Those that were known when compiling. */
  fixed: SerializationParameters;
  computed: [name: string, value: string][];
}

export class Results {
  private implicit: Destination | undefined = undefined;
  private readonly claimed = new Set<string>();

  constructor(
    private readonly stylesheet: { program: Program; outputs: ReadonlyMap<string, SerializationParameters> },
    private readonly invocation: Invocation,
    private readonly run: DynamicContext,
    private readonly opener: ResultOpener,
  ) {}

  private get baseUri(): string {
    return this.invocation.baseOutputUri ?? NOWHERE;
  }

  openPrincipal(): Output {
    const { outputs, program } = this.stylesheet;
    const parameters = { ...outputs.get(''), ...(program.defaultsToXml && { defaultsToXml: true }) };
    return (this.implicit = this.opener(this.principal(parameters))).out;
  }

  closePrincipal(): void {
    if (!this.claimed.has(this.baseUri)) this.implicit!.close();
    else if (!this.implicit!.out.isEmpty) twoPrincipalResults();
  }

  request(attributes: ResultAttributes, currentUri: string | undefined, site: CallSite): ResultRequest {
    if (currentUri === undefined)
      fail('XTDE1480', 'xsl:result-document cannot run inside a variable, a function or a key.');
    const href = attributes.href.trim();
    const uri =
      href === ''
        ? this.baseUri
        : (urlOf(href, this.baseUri)?.href ?? fail('XTDE0030', `"${href}" is not a URI.`));
    const parameters = this.parametersOf(attributes, site);
    return uri === this.baseUri ? this.principal(parameters) : { uri, href, parameters };
  }

  open(request: ResultRequest): Destination {
    const { uri = NOWHERE, href } = request;
    const isPrincipal = href === undefined;
    if (isPrincipal && (this.claimed.has(uri) || !this.implicit!.out.isEmpty)) twoPrincipalResults();
    if (this.claimed.has(uri)) fail('XTDE1490', `Two results have the URI "${href}".`);
    if (!isPrincipal && this.run.hasRead(uri)) fail('XTDE1500', `"${href}" cannot be both read and written.`);
    this.claimed.add(uri);
    return this.opener(request);
  }

  private principal(declared: SerializationParameters): ResultRequest {
    const { output = {}, baseOutputUri } = this.invocation;
    const overrides = Object.entries(output).filter(([, value]) => value !== undefined);
    return {
      uri: baseOutputUri,
      href: undefined,
      parameters: mergedParameters(declared, Object.fromEntries(overrides)),
    };
  }

  private parametersOf(
    { format, fixed, computed, parameterDocument }: ResultAttributes,
    site: CallSite,
  ): SerializationParameters {
    const layers = [this.definition(format, site), fixed];
    for (const [name, text] of computed) layers.push(parseParameter(name, text, site.namespaces, 'XTDE0030'));
    const url = parameterDocument === undefined ? undefined : urlOf(parameterDocument.trim(), site.baseUri);
    const document = url && this.run.document(url.href);
    if (document !== undefined) layers.push(parametersOfDocument(document.root));
    return layers.reduce(mergedParameters);
  }

  private definition(format: string | undefined, { namespaces }: CallSite): SerializationParameters {
    const { outputs } = this.stylesheet;
    if (format === undefined) return outputs.get('') ?? {};
    const { uri, local } = resolveName(format, namespaces, '', (message) => fail('XTDE1460', message));
    return (
      outputs.get(clarkName(uri, local)) ?? fail('XTDE1460', `There is no xsl:output named "${format}".`)
    );
  }
}

export function twoPrincipalResults(): never {
  return fail(
    'XTDE1490',
    'The principal result is written twice: an xsl:result-document without "href" must be all of it.',
  );
}
