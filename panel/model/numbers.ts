/** Numbers as people type them. */

export interface TypedNumber {
  /** What it may mean, the likeliest first: "1,500" is 1500 or 1.5. */
  readonly values: readonly number[];
  readonly isFraction: boolean;
  /** What follows it, in lower case. */
  readonly unit: string;
}

const DECIMAL = String.raw`(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?`;
const UNIT = String.raw` ?([^\d\s/:.,+-]*)$`;
/** As in "3/2", "3:2" and "1 1/2". */
const FRACTION = new RegExp(String.raw`^(?:(\d+) (?=\d+ ?/))?(${DECIMAL}) ?[/:] ?(${DECIMAL})${UNIT}`);
/** As in "1,500", "12 000" and "1.500,5". One point alone is always a decimal point. */
const GROUPED = new RegExp(String.raw`^([1-9]\d{0,2}(?:[ ,']\d{3})+(?:\.\d*)?|[1-9]\d{0,2}(?:[ .]\d{3})+,\d+)${UNIT}`);
const PLAIN = new RegExp(`^(${DECIMAL})${UNIT}`);

const decimal = (text: string): number => Number(text.replace(",", "."));

function ungrouped(text: string): number {
  return decimal(text.replaceAll(/[ .].*,/.test(text) ? /[ .]/g : /[ ,']/g, ""));
}

/** In lower case, with plain signs and single spaces, and with "½" spelled out. */
export function tidied(typed: string): string {
  return typed.replaceAll(/[¼-¾⅐-⅞]/g, " $&").normalize("NFKC").toLowerCase().replaceAll("⁄", "/")
    .replaceAll(/[−–]/g, "-").replaceAll(/\s+/g, " ").trim();
}

/** Nothing for text that is no number, such as "1 2" or "1/0". */
export function readNumber(typed: string): TypedNumber | undefined {
  const [, sign, text] = /^([+-]?) ?(.*)$/.exec(tidied(typed))!;
  const [fraction, grouped, plain] = [FRACTION, GROUPED, PLAIN].map((pattern) => pattern.exec(text));
  const sizes = fraction
    ? [Number(fraction[1] ?? 0) + decimal(fraction[2]) / decimal(fraction[3])]
    : [...grouped ? [ungrouped(grouped[1])] : [], ...plain ? [decimal(plain[1])] : []];
  const values = sizes.filter(Number.isFinite).map((size) => sign === "-" ? 0 - size : size);
  if (values.length === 0) return undefined;
  return { values, isFraction: fraction !== null, unit: (fraction ?? grouped ?? plain)!.at(-1)! };
}
