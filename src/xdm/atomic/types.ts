// The built-in atomic types of XSD 1.1 and XDM 3.1 §2.7.

/** The types that operators and casts tell apart. The numeric ones are in order of promotion. */
export const enum Family {
  Integer,
  Decimal,
  Float,
  Double,
  String,
  Untyped,
  AnyUri,
  Boolean,
  Duration,
  YearMonthDuration,
  DayTimeDuration,
  DateTime,
  Date,
  Time,
  GYearMonth,
  GYear,
  GMonthDay,
  GDay,
  GMonth,
  HexBinary,
  Base64Binary,
  QName,
  /** No value has such a type. */
  Abstract,
}

/** Each type's base, and its family where that is not the base's. */
const DERIVATIONS = {
  untypedAtomic: ['anyAtomicType', Family.Untyped],
  string: ['anyAtomicType', Family.String],
  normalizedString: ['string'],
  token: ['normalizedString'],
  language: ['token'],
  NMTOKEN: ['token'],
  Name: ['token'],
  NCName: ['Name'],
  ID: ['NCName'],
  IDREF: ['NCName'],
  ENTITY: ['NCName'],
  anyURI: ['anyAtomicType', Family.AnyUri],
  boolean: ['anyAtomicType', Family.Boolean],
  numeric: ['anyAtomicType'],
  double: ['numeric', Family.Double],
  float: ['numeric', Family.Float],
  decimal: ['numeric', Family.Decimal],
  integer: ['decimal', Family.Integer],
  nonPositiveInteger: ['integer'],
  negativeInteger: ['nonPositiveInteger'],
  long: ['integer'],
  int: ['long'],
  short: ['int'],
  byte: ['short'],
  nonNegativeInteger: ['integer'],
  positiveInteger: ['nonNegativeInteger'],
  unsignedLong: ['nonNegativeInteger'],
  unsignedInt: ['unsignedLong'],
  unsignedShort: ['unsignedInt'],
  unsignedByte: ['unsignedShort'],
  duration: ['anyAtomicType', Family.Duration],
  yearMonthDuration: ['duration', Family.YearMonthDuration],
  dayTimeDuration: ['duration', Family.DayTimeDuration],
  dateTime: ['anyAtomicType', Family.DateTime],
  dateTimeStamp: ['dateTime'],
  date: ['anyAtomicType', Family.Date],
  time: ['anyAtomicType', Family.Time],
  gYearMonth: ['anyAtomicType', Family.GYearMonth],
  gYear: ['anyAtomicType', Family.GYear],
  gMonthDay: ['anyAtomicType', Family.GMonthDay],
  gDay: ['anyAtomicType', Family.GDay],
  gMonth: ['anyAtomicType', Family.GMonth],
  hexBinary: ['anyAtomicType', Family.HexBinary],
  base64Binary: ['anyAtomicType', Family.Base64Binary],
  QName: ['anyAtomicType', Family.QName],
  NOTATION: ['anyAtomicType'],
  error: ['anyAtomicType'],
} as const;

export type AtomicTypeName = keyof typeof DERIVATIONS | 'anyAtomicType';

/** The union xs:numeric is held as the base of its members, which is how it behaves in every test of a type. */
export class AtomicType {
  /** As XSD has it: that of xs:integer is xs:decimal. An abstract type is its own. */
  readonly primitive: AtomicType;
  private readonly lineage: ReadonlySet<AtomicType>;

  constructor(
    readonly name: AtomicTypeName,
    readonly base: AtomicType | undefined,
    readonly family: Family,
  ) {
    this.primitive = base === undefined || base.family === Family.Abstract ? this : base.primitive;
    this.lineage = new Set([this, ...(base?.lineage ?? [])]);
  }

  /** True of the type itself, too. xs:error, which has no values, derives from every type. */
  derivesFrom(other: AtomicType): boolean {
    return this === other || this.lineage.has(other) || this.name === 'error';
  }

  toString(): string {
    return `xs:${this.name}`;
  }
}

function makeTypes(): Record<AtomicTypeName, AtomicType> {
  const made = new Map([['anyAtomicType', new AtomicType('anyAtomicType', undefined, Family.Abstract)]]);
  for (const [name, [baseName, family]] of Object.entries(DERIVATIONS)) {
    const base = made.get(baseName)!;
    made.set(name, new AtomicType(name as AtomicTypeName, base, family ?? base.family));
  }
  return Object.fromEntries(made) as Record<AtomicTypeName, AtomicType>;
}

export const atomicTypes: Readonly<Record<AtomicTypeName, AtomicType>> = makeTypes();

export function isAtomicTypeName(local: string): local is AtomicTypeName {
  return Object.hasOwn(atomicTypes, local);
}

export const isNumericFamily = (family: Family): boolean => family <= Family.Double;
export const isTextFamily = (family: Family): boolean => family >= Family.String && family <= Family.AnyUri;
