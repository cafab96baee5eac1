/** Errors as RFC 9457 words them. */
import { STATUS_CODES } from "node:http";
import { z } from "zod";
import { InputError } from "../../engine/errors/input_error.ts";
import { BusyError } from "../../io/audio/link/event_writer.ts";
import { Refusal, type RefusalKind } from "../../io/refusal.ts";

export const ProblemSchema = z.strictObject({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string().describe("The cause and the remedy, fit to show."),
  field: z.string().optional().describe("The field or parameter at fault."),
  allowed: z.string().optional().describe("What the field takes."),
  suggestion: z.string().optional().describe("The nearest known name to an unknown one."),
}).meta({ id: "Problem" });

export type Problem = z.output<typeof ProblemSchema>;

const STATUSES: Readonly<Record<RefusalKind, number>> = {
  missing: 404,
  timeout: 408,
  conflict: 409,
  too_large: 413,
  busy: 429,
  unavailable: 503,
  storage: 507,
};

export function problem(status: number, detail: string, details: InputError["details"] = {}): Problem {
  return { type: "about:blank", title: STATUS_CODES[status] ?? "Error", status, detail, ...details };
}

/** A fault of the program's own is logged whole, since its message alone would not be enough to mend it. */
export function problemOf(error: unknown): Problem {
  if (error instanceof BusyError) return problem(STATUSES.busy, error.message);
  if (error instanceof InputError) {
    return problem(error instanceof Refusal ? STATUSES[error.kind] : 400, error.message, error.details);
  }
  console.error(error);
  return problem(500, `quadrature failed: ${error instanceof Error ? error.message : error}`);
}

export function problemResponse(problem: Problem, headers: Record<string, string> = {}): Response {
  return new Response(`${JSON.stringify(problem)}\n`, {
    status: problem.status,
    headers: { "Content-Type": "application/problem+json", ...headers },
  });
}
