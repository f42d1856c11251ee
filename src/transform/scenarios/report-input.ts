// The document from which a configuration's stylesheet makes its report: KoSIT's `createReportInput`.

import type { Finding } from '../../validation-report.js';
import { SVRL_NAMESPACE } from '../../validation/svrl.js';
import { names } from '../../xml/names.js';
import { copyNode } from '../../xml/serialize/receiver.js';
import { TreeReceiver } from '../../xml/serialize/tree-receiver.js';
import type { TreeDocument } from '../../xml/tree.js';
import { asXmlText } from '../../xml/xml-text.js';
import { type CheckJob, type Definition, SCENARIOS_NAMESPACE } from './scenario.js';

const INPUT_NAMESPACE = 'http://www.xoev.de/de/validator/framework/1/createreportinput';
const FRAMEWORK_VERSION = '1.0.2';

/** What the steps of one check gave. */
export interface StepResults {
  /** Why the document is not well-formed. */
  syntaxError?: Finding;
  /** Absent if there is no scenario. */
  schemaErrors?: Finding[];
  /** For each of the rules that ran, its svrl:schematron-output, or nothing if it failed. */
  outputs: (number | undefined)[];
  processingErrors: Finding[];
}

/** In the server's time zone, since reports print it as it is. */
function timestamp(now: Date): string {
  const minutes = -now.getTimezoneOffset();
  const clock = (milliseconds: number): string => new Date(milliseconds).toISOString();
  const zone = (minutes < 0 ? '-' : '+') + clock(Math.abs(minutes) * 60_000).slice(11, 16);
  return clock(now.getTime() + minutes * 60_000).replace('Z', minutes === 0 ? 'Z' : zone);
}

class InputWriter {
  readonly out = new TreeReceiver('');

  element(local: string, content: string | (() => void), uri = INPUT_NAMESPACE, prefix = ''): void {
    this.out.startElement(names.intern(prefix, local, uri), names.emptyScope);
    if (typeof content === 'string') this.text(content);
    else content();
    this.out.endElement();
  }

  text(value: string): void {
    this.out.text(asXmlText(value));
  }

  attribute(name: string, value: string): void {
    this.out.attribute(names.intern('', name, ''), value);
  }

  quote({ local, attributes, content }: Definition): void {
    const write = (): void => {
      for (const [name, value] of Object.entries(attributes)) this.attribute(name, value);
      if (typeof content === 'string') this.text(content);
      else for (const child of content) this.quote(child);
    };
    this.element(local, write, SCENARIOS_NAMESPACE, 's');
  }

  /** Reports take the code of an XSD error from the start of its message, where Xerces puts it. */
  syntaxError({ rule, message, line, column }: Finding, severity: string): void {
    this.element('xmlSyntaxError', () => {
      this.element('message', rule?.startsWith('cvc-') ? `${rule}: ${message}` : message);
      this.element('severityCode', severity);
      if (line !== undefined) this.element('rowNumber', String(line));
      if (column !== undefined) this.element('columnNumber', String(column));
    });
  }

  identification({ engineName, sourceNote, hash, name }: CheckJob): void {
    this.element('engine', () => {
      this.element('name', engineName);
      if (sourceNote === undefined) return;
      this.element('info', () => {
        this.attribute('key', 'source');
        this.text(sourceNote);
      });
    });
    this.element('timestamp', timestamp(new Date()));
    this.element('documentIdentification', () => {
      this.element('documentHash', () => {
        this.element('hashAlgorithm', 'SHA-256');
        this.element('hashValue', hash);
      });
      this.element('documentReference', name);
    });
  }

  results(
    { scenario }: CheckJob,
    { syntaxError, schemaErrors, outputs, processingErrors }: StepResults,
  ): void {
    if (scenario !== undefined) this.quote(scenario.definition);
    this.element('validationResultsWellformedness', () => {
      if (syntaxError !== undefined) this.syntaxError(syntaxError, 'SEVERITY_FATAL_ERROR');
    });
    if (schemaErrors !== undefined) {
      this.element('validationResultsXmlSchema', () => {
        for (const { definition } of scenario!.schemas) this.quote(definition);
        for (const error of schemaErrors) this.syntaxError(error, 'SEVERITY_ERROR');
      });
    }
    for (const [index, output] of outputs.entries()) {
      this.element('validationResultsSchematron', () => {
        this.quote(scenario!.rules[index].definition);
        this.element('results', () => {
          if (output === undefined) this.element('schematron-output', '', SVRL_NAMESPACE, 'svrl');
          else copyNode(this.out, output);
        });
      });
    }
    if (processingErrors.length === 0) return;
    this.element('processingError', () => {
      for (const { message } of processingErrors) this.element('error', message);
    });
  }
}

export function reportInput(job: CheckJob, results: StepResults): TreeDocument {
  const writer = new InputWriter();
  writer.element('createReportInput', () => {
    writer.attribute('frameworkVersion', FRAMEWORK_VERSION);
    writer.identification(job);
    writer.results(job, results);
  });
  return writer.out.finish();
}

/** What stands for `input-document` if that is not well-formed. */
export function errorDocument({ message }: Finding): TreeDocument {
  const writer = new InputWriter();
  writer.element('error-message', message, '');
  return writer.out.finish();
}
