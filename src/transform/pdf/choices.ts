export const PDF_PROFILES = ['PDF/A-3b'] as const;

/** What the settings, and a route, say of a PDF. */
export interface PdfChoices {
  profile?: (typeof PDF_PROFILES)[number];
  /** Makes a hybrid document, which carries the XML that it was made from. */
  attachSource?: boolean;
}
