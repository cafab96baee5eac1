import { InputError, type InputErrorDetails } from "../engine/errors/input_error.ts";

/** Why a request that is well formed cannot be met. */
export type RefusalKind = "missing" | "conflict" | "too_large" | "busy" | "storage" | "timeout" | "unavailable";

/** An `InputError` that says what kind of obstacle it met, so that a server can pick the status. */
export class Refusal extends InputError {
  constructor(readonly kind: RefusalKind, message: string, details?: InputErrorDetails) {
    super(message, details);
  }
}
