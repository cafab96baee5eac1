/** Everything that users' programs and files can depend on, as one line for each fact. */
import type { Subcommand } from "../../cli/command.ts";
import { PARAMETERS } from "../../engine/parameters/table.ts";
import { CV_INPUTS, CV_OUTPUTS, describeParameters, FACTORY_PATCHES, KNOB_NAMES } from "../../mod.ts";
import { STREAMS } from "../../routes/socket/streams.ts";
import { TOPICS } from "../../routes/socket/topics.ts";
import { ROOT } from "../../scripts/project.ts";
import { Api, type Json } from "../support/api.ts";
import { listCommands, runProgram } from "../support/cli.ts";

export const NAMES_FILE = new URL("names.txt", import.meta.url);

export function releasedNames(): string[] {
  return Deno.readTextFileSync(NAMES_FILE).split(/\r?\n/).filter(Boolean);
}

async function libraryNames(): Promise<string[]> {
  const { stdout } = await runProgram(Deno.execPath(), ["doc", "--json", "mod.ts"], { cwd: ROOT });
  const [{ symbols }] = Object.values<Json>(JSON.parse(stdout).nodes);
  return symbols.flatMap(({ name, declarations: [{ def }] }: Json) => [
    `export ${name}`,
    ...[...def?.properties ?? [], ...def?.methods ?? []]
      .filter((member) => (member.accessibility ?? "public") === "public" && !member.name.startsWith("#"))
      .map((member) => `export ${name}.${member.name}`),
  ]);
}

async function commandNames(): Promise<string[]> {
  const lines = [];
  for (const name of await listCommands()) {
    const { options }: Subcommand = (await import(`../../cli/${name}.ts`)).command;
    lines.push(`command ${name}`);
    for (const [flag, option] of Object.entries(options)) {
      const facts = [option.short && `is -${option.short}`, option.default && `default ${option.default}`];
      const prefix = `command ${name} --${flag}`;
      lines.push(prefix, ...facts.filter(Boolean).map((fact) => `${prefix} ${fact}`));
    }
  }
  return lines;
}

/** Every field and word of a JSON schema. Parameter ids and shared schemas have lines of their own. */
function fieldsOf(schema: Json, path: string): string[] {
  if (typeof schema !== "object") return [];
  if (schema.$ref) return [`${path} is ${schema.$ref.split("/").at(-1)}`];
  const isOwn = (name: unknown) => !String(name).includes(".");
  const fields = Object.entries(schema.properties ?? {}).filter(([name]) => isOwn(name));
  return [
    ...fields.flatMap(([name, field]) => [`${path}.${name}`, ...fieldsOf(field, `${path}.${name}`)]),
    ...(schema.enum ?? []).filter(isOwn).map((word: unknown) => `${path} may be ${word}`),
    ...[...schema.anyOf ?? [], ...schema.oneOf ?? [], ...schema.allOf ?? []].flatMap((each) => fieldsOf(each, path)),
    ...fieldsOf(schema.items, `${path}[]`),
    ...fieldsOf(schema.additionalProperties, `${path}.*`),
  ];
}

function routeNames({ paths, components }: Json): string[] {
  const lines = Object.entries(components.schemas).flatMap(([name, schema]) => fieldsOf(schema, `schema ${name}`));
  for (const [path, methods] of Object.entries<Json>(paths)) {
    for (const [method, { operationId, parameters = [], requestBody, responses }] of Object.entries<Json>(methods)) {
      const route = `route ${method.toUpperCase()} ${path}`;
      lines.push(
        `${route} is the message ${operationId}`,
        ...parameters.map((parameter: Json) => `${route} ${parameter.in} ${parameter.name}`),
        ...fieldsOf(requestBody?.content["application/json"]?.schema, `${route} body`),
        ...fieldsOf(responses[200].content["application/json"]?.schema, `${route} answer`),
      );
    }
  }
  return lines;
}

async function serviceNames(): Promise<string[]> {
  await using api = await Api.start();
  const text = async (path: string) => await (await fetch(api.url + path)).text();
  const socket = await api.socket();
  const state = await socket.next("state");
  socket.send({ type: "?" });
  const types: string[] = (await socket.next("error")).problem.allowed.split(", ");
  return [
    ...routeNames(JSON.parse(await text("/openapi.json"))),
    ...Array.from((await text("/metrics")).matchAll(/^# TYPE (.*)/gm), ([, metric]) => `metric ${metric}`),
    ...Object.keys(STREAMS).map((path) => `socket ${path}`),
    ...types.map((type) => `socket message ${type}`),
    ...Object.keys(state).map((part) => `socket state ${part}`),
    ...Object.keys(TOPICS).map((topic) => `socket topic ${topic}`),
  ];
}

/** An NRPN spans a range along its curve, or a whole list of choices, so neither may even grow. */
function parameterNames(): string[] {
  return describeParameters().flatMap((row) => {
    const line = `parameter ${row.id} number ${row.number} init ${row.init} ${row.player ? "player" : "patch"}`;
    if (row.kind === "range") return `${line} ${row.curve} ${row.min} to ${row.max} ${row.unit}`.trim();
    // The exception: a list may grow if its `span` keeps the NRPN to the choices that were first released.
    const added = row.span ? row.choices.map((name, index) => `choice ${row.id} ${index} ${name}`).slice(row.span) : [];
    if (row.span) return [`${line} ${row.choices.slice(0, row.span).join("|")}`, ...added];
    if (row.kind !== "target") return `${line} ${row.choices.join("|")}`;
    // The other rows of the matrix, and the other knob, have the same targets.
    return [line, ...row.id.includes("1.") ? row.choices.map((target) => `target ${row.group} ${target}`) : []];
  });
}

const numbered = (kind: string, names: readonly string[]) => names.map((name, index) => `${kind} ${index} ${name}`);

export async function publicNames(): Promise<string[]> {
  return [
    ...await libraryNames(),
    ...await commandNames(),
    ...await serviceNames(),
    ...parameterNames(),
    ...numbered("program", FACTORY_PATCHES.map(({ name }) => name)),
    ...numbered("slot", PARAMETERS.map(({ id }) => id)),
    ...numbered("knob", KNOB_NAMES),
    ...numbered("cv input", CV_INPUTS),
    ...numbered("cv output", CV_OUTPUTS),
  ];
}
