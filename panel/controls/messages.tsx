import type { VNode } from "preact";
import { learningPart, stopLearning, targetName } from "../model/controllers.ts";
import { importing } from "../model/imports.ts";
import { dismiss, messages } from "../model/messages.ts";
import { selected } from "../model/selected.ts";
import { state } from "../model/service.ts";
import { IconButton } from "./icon.tsx";

/** News, problems, an import under way, and what MIDI learn is waiting for. */
export function Messages(): VNode {
  const learning = selected(state, (now) => now?.learning.at(0));
  return (
    <div class="messages" role="log" aria-label="Messages">
      {messages.value.map((message) => (
        <div key={message.text} class={message.isProblem ? "message problem" : "message"}>
          <span>{message.text}</span>
          {message.link && <a {...message.link}>Download</a>}
          <IconButton
            icon="close"
            label="Dismiss"
            onClick={() =>
              dismiss(message)}
          />
        </div>
      ))}
      {importing.value && (
        <div class="message waiting">
          <span>{importing.value.text}</span>
          {importing.value.stop && <button type="button" onClick={importing.value.stop}>Stop</button>}
        </div>
      )}
      {learning && (
        <div class="message waiting">
          <span>
            Move a MIDI controller for <b>{targetName(learning)}</b>
            {learningPart.value && ` of part ${learningPart.value}`}
          </span>
          <button type="button" onClick={stopLearning}>Cancel</button>
        </div>
      )}
    </div>
  );
}
