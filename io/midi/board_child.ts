/** A program that holds the MIDI ports for the service, until its standard input closes. */
import { decodeLines, encodeLine } from "../json_lines.ts";
import { type BoardCommand, runBoard } from "./board_messages.ts";

function tell(news: object): void {
  const line = encodeLine(news);
  for (let written = 0; written < line.length;) written += Deno.stdout.writeSync(line.subarray(written));
}

// The terminal sends these to the service too, which still has notes to end.
for (const signal of ["SIGINT", "SIGHUP"] as const) Deno.addSignalListener(signal, () => {});

const [name, id] = Deno.args;
const obey = await runBoard(name, Number(id), tell);
for await (const command of decodeLines<BoardCommand>(Deno.stdin.readable)) obey(command);
Deno.exit();
