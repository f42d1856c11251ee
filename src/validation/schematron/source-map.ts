// An engine names lines of the generated stylesheet. Users get those of their schema.

import { ApplyXsltError, type Place } from '../../errors.js';
import { placeOfLine } from '../mapped-xml.js';

export interface SourceMap {
  /** Of the generated stylesheet. */
  uri: string;
  places: Place[];
}

export function inSchema<T extends Place>(place: T, map: SourceMap): T {
  return place.file === map.uri ? { ...place, ...placeOfLine(map, place.line) } : place;
}

export function withSchemaPlace(error: unknown, map: SourceMap): unknown {
  if (!(error instanceof ApplyXsltError) || error.details.file !== map.uri) return error;
  const { file, line, column, w3cCode } = inSchema(error.details, map);
  return new ApplyXsltError(error.code, error.message, { file, line, column, w3cCode });
}
