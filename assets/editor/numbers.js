// Numbers as people read and type them. A unit is { label, scale, decimals }, as the server sends it.

const METRES = { mm: 0.001, cm: 0.01, m: 1, ft: 0.3048, "'": 0.3048, in: 0.0254, '"': 0.0254 };
const NUMBER_AND_UNIT = /^(-?\d*\.?\d+)(mm|cm|m|ft|in|'|"|%|°)?$/;
const FEET_AND_INCHES = /^(\d+)(?:'|ft)-?(\d*\.?\d+)(?:"|in)?$/;

export const PERCENT = { label: "%", scale: 100, decimals: 0 };
export const DEGREES = { label: "°", scale: 1, decimals: 1 };

// Making a format takes far longer than using one.
const formats = [];

export function measured(si, unit) {
  formats[unit.decimals] ??= new Intl.NumberFormat("en", { maximumFractionDigits: unit.decimals });
  return `${formats[unit.decimals].format(si * unit.scale)} ${unit.label}`;
}

export const typed = (si, unit) => (si === null ? "" : String(Number((si * unit.scale).toFixed(unit.decimals + 1))));

/** In SI, or NaN. A length may name its own unit, as in 5230 mm or 16'-4". 1,250 could be two things. */
export function parsed(text, unit) {
  const tidy = text.toLowerCase().replace(/\s/g, "").replace(/[’′]/, "'").replace(/[”″]/, '"').replace("−", "-");
  const [, feet, inches] = tidy.match(FEET_AND_INCHES) ?? [];
  if (feet && unit.label in METRES) return feet * METRES.ft + inches * METRES.in;
  const [, number, own] = tidy.replace(/,(?!\d{3}(\D|$))/, ".").match(NUMBER_AND_UNIT) ?? [];
  if (!own || own === unit.label) return number / unit.scale;
  return unit.label in METRES ? number * METRES[own] : NaN;
}
