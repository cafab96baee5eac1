import type { VNode } from "preact";
import { IconButton } from "../controls/icon.tsx";
import { selected } from "../model/selected.ts";
import { connected, state } from "../model/service.ts";
import { listen, listening, withheld } from "../playing/listen.ts";

/** Why there would be no sound: the service is away, the browser is waiting, or there is no device. */
export function Banner(): VNode | null {
  const silent = selected(state, (now) => now?.status.audio.backend === "none");
  if (!connected.value) {
    return (
      <div class="banner problem" role="alert">
        <span>
          <b>The service has gone.</b> The panel will carry on as soon as it is back.
        </span>
      </div>
    );
  }
  if (withheld.value) return <div class="banner">Click anywhere, and the browser will let the sound through.</div>;
  if (!silent || listening.value !== undefined) return null;
  return (
    <div class="banner">
      <span>
        <b>The service has no sound card.</b> Play a key to hear it in this browser.
      </span>
      <button type="button" class="primary" onClick={() => listen(true)}>Listen here</button>
      <IconButton icon="close" label="Stay silent" onClick={() => listen(false)} />
    </div>
  );
}
