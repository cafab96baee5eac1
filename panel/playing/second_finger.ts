/** A browser makes no click of a tap while another finger is down, as one is whenever a note is held. */

const TAPPED = "button:not(.key, .encoder-knob), input:is([type=radio], [type=checkbox])";

/** Two fingers elsewhere may be zooming the page. */
const isPlaying = ({ target }: Touch): boolean => (target as Element).closest(".keybed, .knob-dial") !== null;

export function watchSecondFingers(): void {
  const accompanied = new Set<number>();

  addEventListener("touchstart", ({ touches }) => {
    const fingers = Array.from(touches);
    if (fingers.length === 1) accompanied.clear();
    else if (fingers.some(isPlaying)) { for (const { identifier } of fingers) accompanied.add(identifier); }
  });

  addEventListener("touchend", (event) => {
    for (const { identifier, target, clientX, clientY } of Array.from(event.changedTouches)) {
      const tapped = accompanied.delete(identifier) ? (target as Element).closest<HTMLElement>(TAPPED) : null;
      if (!tapped?.contains(document.elementFromPoint(clientX, clientY))) continue;
      // In case this browser does make one.
      if (event.cancelable) event.preventDefault();
      tapped.click();
    }
  });
}
