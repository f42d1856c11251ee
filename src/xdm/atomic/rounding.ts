// fn:round and its kin (F&O 3.1 §4.4).

import { double, FloatValue, integer } from '../values.js';
import { DecimalValue, type Rounding } from './decimal.js';
import { powerOfTen, SAFE_DIGITS } from './integers.js';
import { decimalOf, doubleOf, type NumericValue } from './numeric.js';
import { Family } from './types.js';

/** Below this, multiplying by a power of ten errs by far less than TIE_MARGIN. */
const MAX_SCALED = 1e12;
const TIE_MARGIN = 1e-3;

/** Rounds the exact binary value, so 35.425e0, which is a little less than it seems, gives 35.42. */
function roundDouble(value: number, places: number, rounding: Rounding): number {
  if (places === 0) {
    if (rounding === 'half-ceiling') return Math.round(value);
    if (rounding === 'floor') return Math.floor(value);
    if (rounding === 'ceiling') return Math.ceil(value);
  }
  if (value === 0 || !Number.isFinite(value)) return value;
  if (places >= 0 && places <= SAFE_DIGITS && rounding !== 'floor' && rounding !== 'ceiling') {
    const unit = powerOfTen(places) as number;
    const scaled = value * unit;
    const nearest = Math.round(scaled);
    if (Math.abs(scaled) < MAX_SCALED && Math.abs(scaled - nearest) < 0.5 - TIE_MARGIN) return nearest / unit;
  }
  return DecimalValue.exactly(value).rounded(places, rounding).toNumber() || 0 * value;
}

/** The result has the same primitive type, or is an xs:integer for one. */
export function round(numeric: NumericValue, places: number, rounding: Rounding): NumericValue {
  switch (numeric.type.family) {
    case Family.Integer:
      return integer(decimalOf(numeric).rounded(places, rounding).unscaled);
    case Family.Decimal:
      return decimalOf(numeric).rounded(places, rounding);
    case Family.Float:
      return new FloatValue(roundDouble(doubleOf(numeric), places, rounding));
    default:
      return double(roundDouble(doubleOf(numeric), places, rounding));
  }
}
