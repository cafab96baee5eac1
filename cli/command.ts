import { parseArgs } from "node:util";
import { didYouMean, likelyMeant } from "../engine/errors/nearest.ts";

/** A command line that cannot be understood. It ends the program with status 2. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** One `--option`. The parser, the help text and the type of the parsed value all come from it. */
export interface Option {
  /** What stands for the value in the help, such as `FILE`. A switch has none. */
  readonly value?: string;
  readonly short?: string;
  readonly repeats?: true;
  readonly default?: string;
  readonly help: string;
}

export type Options = Readonly<Record<string, Option>>;

/** What was typed for each option: a list if it repeats, a boolean for a switch, otherwise text. */
export type OptionValues<O extends Options> = {
  readonly [Name in keyof O]: O[Name] extends { repeats: true } ? readonly string[]
    : O[Name] extends { default: string } ? string
    : O[Name] extends { value: string } ? string | undefined
    : boolean;
};

/** What a file in cli/ exports as `command`. */
export interface Subcommand<O extends Options = Options> {
  /**
   * What stands for each argument that is not an option, such as `IN.mid`. One in brackets may be left out, and a last
   * one with "…" repeated.
   */
  readonly operands?: readonly string[];
  readonly options: O;
  /** Options that other commands take and this one does not, each with the reason. */
  readonly lacks?: Readonly<Record<string, string>>;
  /** Does the work. The program ends when this does; throw `UsageError` or `InputError` to refuse. */
  run(options: OptionValues<O>, operands: readonly string[]): Promise<void> | void;
}

/** Ties the type of `run`'s argument to `options`. */
export function defineCommand<const O extends Options>(command: Subcommand<O>): Subcommand<O> {
  return command;
}

/** Splits a command's arguments into option values and operands, or throws `UsageError`. */
export function parseCommandLine<O extends Options>(
  command: Subcommand<O>,
  args: readonly string[],
): { options: OptionValues<O>; operands: string[] } {
  const values: Record<string, string | string[] | boolean | undefined> = {};
  const kinds: Record<string, { type: "string" | "boolean"; short?: string }> = {};
  for (const [name, { value, short, repeats, default: initial }] of Object.entries(command.options)) {
    values[name] = repeats ? [] : value ? initial : false;
    kinds[name] = { type: value ? "string" : "boolean", ...(short && { short }) };
  }

  // Strict mode would refuse the same mistakes, but with no hint at the remedy.
  const { tokens, positionals } = parseArgs({ args: [...args], options: kinds, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    if (!Object.hasOwn(command.options, token.name)) throw unknownOption(args[token.index], command);
    const option = command.options[token.name];
    if (!option.value && token.value !== undefined) throw new UsageError(`${token.rawName} takes no value`);
    if (option.value && (!token.value || (!token.inlineValue && /^-[-a-z]/i.test(token.value)))) {
      throw new UsageError(`${token.rawName} needs a value: ${token.rawName} ${option.value}`);
    }
    const earlier = values[token.name];
    if (Array.isArray(earlier)) earlier.push(token.value!);
    else values[token.name] = token.value ?? true;
  }

  const expected = command.operands ?? [];
  const absent = expected.at(positionals.length);
  if (absent && !absent.startsWith("[")) throw new UsageError(`${absent} is missing`);
  if (positionals.length > expected.length && !expected.at(-1)?.includes("…")) {
    throw new UsageError(`unexpected argument "${positionals[expected.length]}"`);
  }
  return { options: values as OptionValues<O>, operands: positionals };
}

function unknownOption(argument: string, { options, lacks = {} }: Omit<Subcommand, "run">): UsageError {
  const [typed] = argument.split("=");
  const reason = Object.entries(lacks).find(([name]) => typed === `--${name}`)?.[1];
  if (reason) return new UsageError(`${typed} does not apply: ${reason}`);
  const meant = likelyMeant(typed, [...Object.keys(options), "help"].map((name) => `--${name}`));
  return new UsageError(`unknown option "${typed}"${didYouMean(meant)}`);
}

/** Reads an option's value as a number within a range. */
export function numberOption(name: string, text: string, range: { min: number; max: number; whole?: boolean }): number {
  const number = /^[+-]?(\d+(?:\.\d*)?|\.\d+)$/.test(text) ? Number(text) : NaN;
  if (number >= range.min && number <= range.max && (!range.whole || Number.isInteger(number))) return number;
  const kind = range.whole ? "a whole number" : "a number";
  throw new UsageError(`--${name} takes ${kind} from ${range.min} to ${range.max}, not "${text}"`);
}

/** Reads an option's value as one of a few words. */
export function choiceOption<const Choice extends string>(
  name: string,
  text: string,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((choice) => choice === text);
  if (choice !== undefined) return choice;
  throw new UsageError(`--${name} takes ${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}, not "${text}"`);
}
