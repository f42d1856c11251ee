import { ApplyXsltError } from '../../errors.js';
import type { OutputProperties, ResultSink } from '../../xml/serialize/output.js';
import type { TreeDocument } from '../../xml/tree.js';
import type { RunOptions, Stylesheet } from '../engine.js';
import { sinkFor } from '../shared/result-documents.js';
import { fromDom } from './dom.js';
import { isUsableVersion } from './module-text.js';
import { type ResultForm, ResultWriter } from './result-writer.js';
import { type Delivery, runProgram } from './run.js';
import type { DomNode } from './saxonjs.js';
import { definedOnly, type OutputAttributes, type Program, toEqName, toOutputProperties } from './sef.js';

function formOf(attributes: OutputAttributes = {}, overrides: OutputProperties = {}): ResultForm {
  return { ...toOutputProperties(attributes), ...definedOnly(overrides) };
}

function serializationParameters(overrides: OutputProperties = {}): Record<string, unknown> {
  const { version, method } = overrides;
  return definedOnly({
    encoding: 'UTF-8',
    method,
    version: version !== undefined && isUsableVersion(version) ? version : undefined,
    indent: overrides.indent,
    standalone: overrides.standalone,
    'omit-xml-declaration': overrides.omitXmlDeclaration,
    'doctype-public': overrides.doctypePublic,
    'doctype-system': overrides.doctypeSystem,
    'cdata-section-elements': overrides.cdataSectionElements?.map(toEqName),
    'media-type': overrides.mediaType,
  });
}

export class SaxonStylesheet implements Stylesheet {
  constructor(private readonly program: Program) {}

  run(options: RunOptions, sink: ResultSink): void {
    const form = formOf(this.program.facts.outputs[''], options.output);
    const writer = new ResultWriter(form, sink);
    const { principal, document } = runProgram(this.program, options, {
      // These two methods serialize a whole value, so they have nothing to stream.
      destination: form.method === 'json' || form.method === 'adaptive' ? 'serialized' : 'stdout',
      outputProperties: serializationParameters(options.output),
      write: (text) => writer.write(text),
      writeDocument: this.documentWriter(options),
    });
    if (document === undefined) {
      writer.write((principal as string | null) ?? '');
      writer.flush();
      return;
    }
    if (!writer.isBlank) {
      const message = 'The stylesheet writes its result both directly and with xsl:result-document.';
      throw new ApplyXsltError('transform-failed', message, { w3cCode: 'XTDE1490' });
    }
    // The text is already serialized, so only these overrides can still apply.
    const { encoding, mediaType } = options.output ?? {};
    const documentWriter = new ResultWriter(
      formOf(this.outputOf(document.attributes), { encoding, mediaType }),
      sink,
    );
    documentWriter.write((document.content as string | null) ?? '');
    documentWriter.flush();
  }

  runToTree(options: RunOptions): TreeDocument {
    const { principal, document } = runProgram(this.program, options, {
      destination: 'document',
      outputProperties: { encoding: 'UTF-8' },
      writeDocument: this.documentWriter(options),
    });
    const uri = options.source?.facts.uri ?? this.program.places.files[0];
    return fromDom((document?.content ?? principal) as DomNode | undefined, uri);
  }

  private documentWriter(options: RunOptions): Delivery['writeDocument'] {
    return (result, text, attributes) => {
      const sink = sinkFor(result, options);
      const writer = new ResultWriter(formOf(this.outputOf(attributes)), sink);
      writer.write(text);
      writer.flush();
    };
  }

  /** The attributes of an xsl:result-document, over those of the xsl:output that it names. */
  private outputOf({ format, ...attributes }: OutputAttributes): OutputAttributes {
    const { outputs } = this.program.facts;
    if (format === undefined) return { ...outputs[''], ...attributes };
    // The prefix of a computed name is no longer bound here.
    const local = format.replace(/^.*[:}]/, '');
    const name = [toEqName(format), ...Object.keys(outputs)].find(
      (key) => key in outputs && key.endsWith(`}${local}`),
    );
    return { ...outputs[name ?? ''], ...attributes };
  }
}
