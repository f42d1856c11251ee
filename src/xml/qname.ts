import { NC_NAME } from './reader/characters.js';

const QNAME = new RegExp(`^(?:(${NC_NAME}):)?(${NC_NAME})$`, 'u');

/** The parts of a QName, or nothing if it is not one. */
export function splitQName(text: string): { prefix: string; local: string } | undefined {
  const match = QNAME.exec(text);
  return match === null ? undefined : { prefix: match[1] ?? '', local: match[2] };
}
