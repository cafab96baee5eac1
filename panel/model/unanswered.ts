import { signal } from "@preact/signals";
import { attempt } from "./messages.ts";
import type { PartId } from "./roster.ts";

/** Edits that the service has yet to answer. Without them, the echo of an earlier move would pull a knob back. */
export class Unanswered<Edit extends object> {
  private readonly edits = signal<readonly { readonly id: PartId; readonly edit: Edit }[]>([]);

  /** A part's edits as one, with the latest on top. */
  of(id: PartId): Edit {
    return Object.assign({}, ...this.edits.value.filter((sent) => sent.id === id).map(({ edit }) => edit));
  }

  async send(id: PartId, edit: Edit, request: () => Promise<unknown>): Promise<void> {
    const sent = { id, edit };
    this.edits.value = [...this.edits.value, sent];
    await attempt(request);
    this.edits.value = this.edits.value.filter((other) => other !== sent);
  }
}
