/** Tells the user something on standard error, which keeps standard output for results. */
export function warn(message: string): void {
  console.error(`quadrature: ${message.split("\n").map(printable).join("\n")}`);
}

/** Text from anybody's file must not break a line or drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/**
 * Makes all that goes through the console harmless, whoever prints it. A control character other than a line's end is
 * spelled as JSON spells it, so JSON output keeps its meaning; `JSON.stringify` itself lets those from 127 to 159 pass.
 */
export function guardConsole(): void {
  const spelled = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`;
  for (const method of ["log", "error"] as const) {
    const print = console[method];
    console[method] = (...data: unknown[]): void => {
      const text = data.map((item) => typeof item === "string" ? item : Deno.inspect(item)).join(" ");
      print(text.replace(/(?!\n)\p{Cc}/gu, spelled));
    };
  }
}

/** Lines up rows of cells in columns two spaces apart. */
export function formatColumns(rows: readonly (readonly string[])[], indent = ""): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => widths[column] = Math.max(widths[column] ?? 0, cell.length));
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column])).join("  ")).trimEnd())
    .join("\n");
}
