/** What a caller needs to mend a refused value. */
export interface InputErrorDetails {
  /** The field at fault, such as `pll.multiplier`. */
  readonly field?: string;
  /** The values that the field takes, in words. */
  readonly allowed?: string;
  /** The known name that was likely meant, when the one given is unknown. */
  readonly suggestion?: string;
}

/** Bad input, as opposed to a fault in the program. The message gives the cause and the remedy, and is fit to show. */
export class InputError extends Error {
  override name = "InputError";

  constructor(message: string, readonly details: InputErrorDetails = {}) {
    super(message);
  }
}
