import { type ParseErrorCode, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../../engine/errors/input_error.ts";
import { decodeText } from "./text.ts";

/** Far beyond any real file, and far short of what would overflow the parser's stack. */
const DEEPEST_NESTING = 64;

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidNumberFormat: "a number is malformed; write it like 0.5 or -12",
  UnexpectedEndOfNumber: "a number is malformed; write it like 0.5 or -12",
  PropertyNameExpected: "a name in double quotes is missing",
  ValueExpected: "a value is missing",
  ColonExpected: "a colon is missing after the name",
  CommaExpected: "a comma is missing before this point",
  CloseBraceExpected: 'a closing "}" is missing',
  CloseBracketExpected: 'a closing "]" is missing',
  EndOfFileExpected: "more text follows the end of the JSON; check that the brackets match",
  UnexpectedEndOfComment: 'a comment has no closing "*/"',
  UnexpectedEndOfString: "a closing double quote is missing",
  InvalidUnicode: "\\u needs four hexadecimal digits",
  InvalidEscapeCharacter: "a backslash inside quotes must be doubled",
  InvalidCharacter: "a tab or control character stands inside quotes; write \\t or a space",
};

/**
 * Reads JSON as people save it: in any encoding that `decodeText` knows, with comments and trailing commas. A name
 * given twice is refused, since either value might be the one meant.
 *
 * @param source What to call the text in an error, such as the file's path.
 * @throws InputError with the line and the cause.
 */
export function parseJson(content: Uint8Array | string, source: string): unknown {
  const text = typeof content === "string" ? content : decodeText(content);
  if (text.trim() === "") throw new InputError(`${source} is empty; it should hold JSON`);
  const plain = parsePlain(text);
  if (plain !== undefined) return plain;
  const refuse = (line: number, cause: string): never => {
    throw new InputError(`${source}, line ${line + 1}: ${cause}`);
  };

  const top: unknown[] = [];
  const open: object[] = [top];
  let name = "";
  const add = (value: unknown): void => {
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    // Plain assignment would let "__proto__" replace the prototype.
    else Object.defineProperty(parent, name, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: object, line: number): void => {
    add(container);
    if (open.push(container) > DEEPEST_NESTING) refuse(line, `brackets nest more than ${DEEPEST_NESTING} deep`);
  };

  visit(text, {
    onObjectBegin: (_offset, _length, line) => begin({}, line),
    onArrayBegin: (_offset, _length, line) => begin([], line),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onLiteralValue: add,
    onObjectProperty(property, _offset, _length, line): void {
      if (Object.hasOwn(open.at(-1)!, property)) refuse(line, `"${property.slice(0, 80)}" is given twice; remove one`);
      name = property;
    },
    onError: (code, offset, length, line) => refuse(line, causeOf(code, text, offset, length)),
  }, { allowTrailingComma: true });
  return top[0];
}

/** The runtime's parser is several times quicker. Gives `undefined` unless the text is standard JSON with no fault. */
function parsePlain(text: string): unknown {
  try {
    const json = JSON.parse(text);
    // Outside quotes, a colon follows each name. One that is given twice leaves the result a name short.
    const bare = text.replace(/\\./g, "").replace(/"[^"]*"/g, "");
    let colons = 0;
    for (let at = bare.indexOf(":"); at >= 0; at = bare.indexOf(":", at + 1)) colons++;
    return countNames(json, 1) === colons ? json : undefined;
  } catch {
    return undefined;
  }
}

/** NaN if it nests too deep. */
function countNames(json: unknown, depth: number): number {
  if (typeof json !== "object" || json === null) return 0;
  if (depth >= DEEPEST_NESTING) return NaN;
  let count = 0;
  if (Array.isArray(json)) json.forEach((item) => count += countNames(item, depth + 1));
  else for (const name in json) count += 1 + countNames(json[name as keyof object], depth + 1);
  return count;
}

function causeOf(code: ParseErrorCode, text: string, offset: number, length: number): string {
  const found = text.slice(offset, offset + Math.min(length, 30));
  if (/\d,$/.test(text.slice(0, offset)) && /^\d/.test(found)) return "a decimal comma is not JSON; write 0.5, not 0,5";
  if (/^[+.][\d.]/.test(found)) return CAUSES.InvalidNumberFormat!;
  if (/^(NaN|Infinity)$/.test(found)) {
    return `${found} is no number in JSON; write one like 0.5, or leave the field out`;
  }
  if (found.startsWith("```")) return "a Markdown fence is not JSON; remove the lines that start with ```";
  if (/^\s/.test(found)) return "an invisible character, such as a no-break space, stands where a plain space should";
  return CAUSES[printParseErrorCode(code)] ??
    `${JSON.stringify(found)} is not JSON; names and text go in straight double quotes, and comments after //`;
}

/** JSON as the store writes it: indented, so that it can be edited and compared line by line. */
export function formatJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
