// How a plan's stylesheets are run: where they start, what they see of the source, and how the result is written.

import { ApplyXsltError } from '../../errors.js';
import { parseValidMediaType } from '../../resources/network/http.js';
import { outputEncoding } from '../../xml/serialize/encoding.js';
import type { OutputProperties } from '../../xml/serialize/output.js';
import type { RunChoices } from '../pool/protocol.js';
import type { TransformRequest } from '../request.js';
import type { Route, RouteMatch } from '../routes.js';
import type { TransformSettings } from '../settings.js';
import { letsThrough } from './parameters.js';

export function optionsOf(
  request: TransformRequest,
  match: RouteMatch | undefined,
  settings: TransformSettings,
): RunChoices {
  const route = match?.route;
  // A route's way of running belongs to its stylesheets, and goes when the request names others.
  const own = request.stylesheets?.length ? undefined : route;
  const options: RunChoices = {};
  const template = own?.template ?? (letsThrough(match, 'xslt.template') ? request.template : undefined);
  if (template !== undefined) options.template = template;
  const mode = own?.mode ?? (letsThrough(match, 'xslt.mode') ? request.mode : undefined);
  if (mode !== undefined) options.mode = mode;
  if (route?.unwrap !== undefined) options.unwrap = route.unwrap;
  if (route?.select !== undefined) options.selections = [route.select];
  if (request.select !== undefined)
    (options.selections ??= []).push(checkedSelection(request.select, match, settings));
  const output = outputOf(request, own, settings);
  if (output !== undefined) options.output = output;
  const isPdfAsked = request.format === 'pdf';
  if (isPdfAsked && own?.format !== 'pdf' && !letsThrough(match, 'xslt.format'))
    throw new ApplyXsltError('refused', 'xslt.format is switched off here.');
  if (isPdfAsked || own?.format === 'pdf') {
    const { fonts, ...choices } = settings.pdf;
    options.pdf = { ...choices, ...own?.pdf, fontFolders: fonts.length, isAsked: isPdfAsked };
  }
  if (settings.xinclude) options.xinclude = true;
  if (request.baseOutputUri !== undefined) options.baseOutputUri = request.baseOutputUri;
  return options;
}

function checkedSelection(
  expression: string,
  match: RouteMatch | undefined,
  settings: TransformSettings,
): string {
  const { allowSelect, limits } = settings;
  if (!allowSelect || !letsThrough(match, 'xslt.select')) {
    throw new ApplyXsltError('refused', 'xslt.select is switched off here.');
  }
  if (expression.length > limits.maxSelectLength) {
    throw new ApplyXsltError(
      'bad-selection',
      `xslt.select may have at most ${limits.maxSelectLength} characters.`,
    );
  }
  return expression;
}

function outputOf(
  { output: asked, serialization }: TransformRequest,
  route: Route | undefined,
  settings: TransformSettings,
): OutputProperties | undefined {
  const output = { ...settings.output, ...route?.output, ...serialization };
  if (route?.contentType !== undefined) {
    const { mediaType, charset } = parseValidMediaType(route.contentType);
    output.mediaType = mediaType;
    if (charset !== undefined) output.encoding = charset;
  }
  if (asked?.indent !== undefined) output.indent = asked.indent;
  if (asked?.encoding !== undefined) {
    output.encoding = outputEncoding(asked.encoding)?.name;
    if (output.encoding === undefined) {
      throw new ApplyXsltError(
        'bad-parameter',
        `xslt.output.encoding names an unknown encoding: "${asked.encoding}".`,
      );
    }
  }
  return Object.keys(output).length > 0 ? output : undefined;
}
