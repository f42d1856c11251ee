// An invoice in UBL 2.1, and a validator for it in the manner of those that are generated from Schematron.

import { Random, repeat } from './documents.js';

const UBL = 'urn:oasis:names:specification:ubl:schema:xsd';
const PREFIXES = `xmlns:cac="${UBL}:CommonAggregateComponents-2" xmlns:cbc="${UBL}:CommonBasicComponents-2"`;
const RATES = [7, 19];

const amount = (name: string, cents: number): string =>
  `<cbc:${name} currencyID="EUR">${(cents / 100).toFixed(2)}</cbc:${name}>`;
const category = (name: string, rate: number): string =>
  `<cac:${name}><cbc:ID>S</cbc:ID><cbc:Percent>${rate}</cbc:Percent><cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme></cac:${name}>`;
const party = (role: string, name: string): string => `<cac:${role}><cac:Party>
  <cac:PostalAddress><cbc:CityName>Kiel</cbc:CityName><cac:Country><cbc:IdentificationCode>DE</cbc:IdentificationCode></cac:Country></cac:PostalAddress>
  <cac:PartyTaxScheme><cbc:CompanyID>DE123456789</cbc:CompanyID><cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme></cac:PartyTaxScheme>
  <cac:PartyLegalEntity><cbc:RegistrationName>${name}</cbc:RegistrationName></cac:PartyLegalEntity>
</cac:Party></cac:${role}>`;

export function invoice(lineCount: number): string {
  const random = new Random();
  const nets = RATES.map(() => 0);
  const lines = repeat(lineCount, (index) => {
    const [quantity, price, band] = [1 + random.below(9), 100 + random.below(9000), index % RATES.length];
    nets[band] += quantity * price;
    return `<cac:InvoiceLine>
  <cbc:ID>${index + 1}</cbc:ID><cbc:InvoicedQuantity unitCode="C62">${quantity}</cbc:InvoicedQuantity>${amount('LineExtensionAmount', quantity * price)}
  <cac:Item><cbc:Description>${random.words(8)}</cbc:Description><cbc:Name>${random.words(1)}</cbc:Name>${category('ClassifiedTaxCategory', RATES[band])}</cac:Item>
  <cac:Price>${amount('PriceAmount', price)}</cac:Price>
</cac:InvoiceLine>\n`;
  });
  const taxes = nets.map((net, band) => Math.round((net * RATES[band]) / 100));
  const [net, tax] = [nets, taxes].map((parts) => parts.reduce((sum, part) => sum + part));
  const subtotal = (band: number): string =>
    `<cac:TaxSubtotal>${amount('TaxableAmount', nets[band])}${amount('TaxAmount', taxes[band])}${category('TaxCategory', RATES[band])}</cac:TaxSubtotal>`;
  return `<Invoice xmlns="${UBL}:Invoice-2" ${PREFIXES}>
<cbc:CustomizationID>urn:cen.eu:en16931:2017</cbc:CustomizationID><cbc:ID>2024-117</cbc:ID>
<cbc:IssueDate>2024-03-01</cbc:IssueDate><cbc:DueDate>2024-03-31</cbc:DueDate>
<cbc:InvoiceTypeCode>380</cbc:InvoiceTypeCode><cbc:DocumentCurrencyCode>EUR</cbc:DocumentCurrencyCode>
${party('AccountingSupplierParty', 'Harbour Chandlery')}${party('AccountingCustomerParty', 'North Ferry')}
<cac:TaxTotal>${amount('TaxAmount', tax)}${repeat(RATES.length, subtotal)}</cac:TaxTotal>
<cac:LegalMonetaryTotal>${amount('LineExtensionAmount', net)}${amount('TaxExclusiveAmount', net)}${amount('TaxInclusiveAmount', net + tax)}${amount('PayableAmount', net + tax)}</cac:LegalMonetaryTotal>
${lines}</Invoice>`;
}

/** A context and a test for it, which a number varies. */
const CHECKS: [context: string, test: (n: number) => string][] = [
  ['/*', (n) => `not(cac:Delivery/cac:Extra${n}) and not(//cac:Unused${n % 7})`],
  [
    'cac:InvoiceLine | cac:CreditNoteLine',
    (n) => `string-length(normalize-space(cac:Item/cbc:Description)) gt ${20 + n}`,
  ],
  [
    "cac:Item/cac:ClassifiedTaxCategory[normalize-space(cbc:ID) = 'S']",
    (n) => `xs:decimal(cbc:Percent) ne ${100 + n}`,
  ],
  [
    'cac:TaxTotal/cac:TaxSubtotal',
    (n) =>
      `abs(xs:decimal(cbc:TaxableAmount) - sum(//cac:InvoiceLine[cac:Item/cac:ClassifiedTaxCategory/xs:decimal(cbc:Percent) = current()/cac:TaxCategory/xs:decimal(cbc:Percent)]/xs:decimal(cbc:LineExtensionAmount))) le ${n}`,
  ],
  [
    "*[ends-with(name(), 'Amount')]",
    (n) => `matches(., '^-?\\d{1,${9 + n}}\\.\\d\\d$') and @currencyID = ('DKK', 'EUR', 'NOK')`,
  ],
];
const MODES = 12;
const ASSERTIONS = 6;

export function validator(): string {
  const rule = (mode: number, index: number): string => {
    const [context, test] = CHECKS[index];
    const assertion = (n: number): string =>
      `<xsl:if test="not(${test(mode + n)})"><failed id="R${mode}-${index}-${n}"><xsl:apply-templates select="." mode="path"/></failed></xsl:if>`;
    return `<xsl:template match="${context}" mode="m${mode}" priority="${9 - index}">${repeat(ASSERTIONS, assertion)}<xsl:apply-templates select="@* | *" mode="m${mode}"/></xsl:template>\n`;
  };
  const pattern = (mode: number): string =>
    `${repeat(CHECKS.length, (index) => rule(mode, index))}<xsl:template match="@* | node()" mode="m${mode}" priority="-1"><xsl:apply-templates select="@* | *" mode="m${mode}"/></xsl:template>\n`;
  return `<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema" ${PREFIXES} exclude-result-prefixes="#all">
<xsl:template match="/"><report>${repeat(MODES, (mode) => `<xsl:apply-templates mode="m${mode}"/>`)}</report></xsl:template>
<xsl:template match="*" mode="path"><xsl:value-of select="for $e in ancestor-or-self::* return concat(name($e), '[', count($e/preceding-sibling::*[name() = name($e)]) + 1, ']')" separator="/"/></xsl:template>
${repeat(MODES, pattern)}</xsl:stylesheet>`;
}
