/** Tells the user something on standard error, which keeps standard output for results. */
export function warn(message: string): void {
  console.error(`quadrature: ${message.split("\n").map(printable).join("\n")}`);
}

/** Text from anybody's file must not break a line or drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Lines up rows of cells in columns two spaces apart. */
export function formatColumns(rows: readonly (readonly string[])[], indent = ""): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => widths[column] = Math.max(widths[column] ?? 0, cell.length));
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column])).join("  ")).trimEnd())
    .join("\n");
}
