import { ApplyXsltError, type Place } from '../../errors.js';

/** The stylesheet may well be right, but it uses a feature that this engine leaves out. */
export class Declined extends ApplyXsltError {
  constructor(
    /** Such as `xsl:use-package`. */
    readonly feature: string,
    place: Place,
    w3cCode?: string,
  ) {
    super('stylesheet-invalid', `The xslt30 engine does not support ${feature}.`, {
      ...place,
      w3cCode,
      isDeclined: true,
    });
  }
}

const SAXONJS_NAMESPACES = new Map([
  ['http://saxonica.com/ns/interactiveXSLT', 'ixsl'],
  ['http://saxonica.com/ns/globalJS', 'js'],
]);

/** For the name of an instruction or a function. */
export function declineSaxonJs({ uri, local }: { uri: string; local: string }, place: Place): void {
  const prefix = SAXONJS_NAMESPACES.get(uri);
  if (prefix !== undefined) throw new Declined(`SaxonJS's extension ${prefix}:${local}`, place);
}
