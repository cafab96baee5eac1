/** What the chosen part hears, where its sound goes and which jacks it has. */
import type { VNode } from "preact";
import { noteName } from "../../engine/midi/note_name.ts";
import { CHOKE_GROUPS, PART_LIMITS, type PartSettings, playedKeys } from "../../engine/multi/part_settings.ts";
import { CV_CHANNELS } from "../../voices/key.ts";
import { ignoreSecondClick } from "../controls/clicks.ts";
import { CHANNELS, numbered, Pick } from "../controls/fields.tsx";
import { Icon } from "../controls/icon.tsx";
import { chosenPart, editPart, type Part, parts, switchItem } from "../model/parts.ts";
import { partColour } from "../pictures/colours.ts";

type Options<Value> = readonly (readonly [Value, string])[];

const NOTES = numbered(0, 127, noteName);
const VELOCITIES = numbered(1, 127);
const SEMITONES = numbered(...PART_LIMITS.transpose, (steps) => `${steps > 0 ? "+" : ""}${steps} st`.replace("-", "−"));
const PAIRS = numbered(1, CV_CHANNELS).map(([pair]) => pair);

interface Props<Field> {
  readonly part: Part;
  readonly field: Field;
  readonly label: string;
}

function Choice<Field extends keyof PartSettings>(
  { part, field, label, options }: Props<Field> & { readonly options: Options<PartSettings[Field]> },
): VNode {
  return (
    <div class="part-field">
      <span aria-hidden="true">{label}</span>
      <Pick<PartSettings[Field]>
        bare
        label={`Part ${part.number} ${label.toLowerCase()}`}
        value={part[field]}
        options={options}
        onPick={(value) => editPart(part.id, { [field]: value })}
      />
    </div>
  );
}

/** An end that passes the other takes it along. */
function Span({ part, field, label }: Props<"keys" | "velocities">): VNode {
  const [low, high] = part[field];
  const [noun, options] = field === "keys" ? ["key", NOTES] : ["velocity", VELOCITIES];
  const end = (name: string, value: number, span: (to: number) => [number, number]): VNode => (
    <Pick
      bare
      label={`Part ${part.number} ${name} ${noun}`}
      value={value}
      options={options}
      onPick={(to) => editPart(part.id, { [field]: span(to) })}
    />
  );
  return (
    <div class="part-field">
      <span aria-hidden="true">{label}</span>
      {end("lowest", low, (to) => [to, Math.max(to, high)])}
      {end("highest", high, (to) => [Math.min(low, to), to])}
    </div>
  );
}

/** A list to add a key from, and a button to take each away. */
function Skips({ part }: { readonly part: Part }): VNode {
  const { id, number, skip } = part;

  function playAgain(key: number, button: Element): void {
    ignoreSecondClick();
    button.parentElement!.querySelector("select")!.focus();
    switchItem(id, "skip", key, false);
  }

  return (
    <div class="part-field">
      <span aria-hidden="true">Skips</span>
      <div class="skips">
        <Pick<number | null>
          bare
          label={`Part ${number} key to skip`}
          value={null}
          options={[[null, "Add…"], ...playedKeys(part).map((key) => NOTES[key])]}
          onPick={(key) => key !== null && switchItem(id, "skip", key, true)}
        />
        {skip.map((key) => (
          <button
            key={key}
            type="button"
            aria-label={`Stop skipping ${noteName(key)}`}
            onClick={({ currentTarget }) => playAgain(key, currentTarget)}
          >
            {noteName(key)}
            <Icon name="close" />
          </button>
        ))}
      </div>
    </div>
  );
}

interface JackProps {
  readonly part: Part;
  readonly label: string;
  readonly text?: number;
  readonly has: (part: Part) => boolean;
  /** Gives the jack to the part, or takes it away. */
  readonly onSwitch: (on: boolean) => void;
}

/** A jack that no part is given is part 1's. */
function Jack({ part, label, text, has, onSwitch }: JackProps): VNode {
  const owner = parts.value.find(has)?.number;
  return (
    <button
      type="button"
      class={owner === undefined && part.number === 1 ? "by-default" : undefined}
      title={owner === undefined ? "Part 1 has it, until a part is given it" : `Part ${owner} has it`}
      aria-label={label}
      aria-pressed={has(part)}
      onClick={() => onSwitch(!has(part))}
    >
      {text ?? label}
    </button>
  );
}

function Input({ part, field, label }: Props<"input" | "cv_knobs">): VNode {
  return (
    <Jack
      part={part}
      label={label}
      has={(any) => any[field]}
      onSwitch={(on) => editPart(part.id, { [field]: on })}
    />
  );
}

function Pairs({ part, field, label }: Props<"cv_in" | "cv_out">): VNode {
  return (
    <div class="part-field">
      <span aria-hidden="true">{label}</span>
      {PAIRS.map((pair) => (
        <Jack
          key={pair}
          part={part}
          label={`${label} ${pair}`}
          text={pair}
          has={(any) => any[field].includes(pair)}
          onSwitch={(on) => switchItem(part.id, field, pair, on)}
        />
      ))}
    </div>
  );
}

export function ChosenPartSettings(): VNode {
  const part = chosenPart.value;
  // The key closes a list that is open when the choice changes.
  return (
    <div
      key={part.id}
      class="part-settings"
      role="group"
      aria-label={`Settings of part ${part.number}`}
      style={{ "--accent": partColour(part.number) }}
    >
      <h3>Part {part.number}</h3>
      <Choice part={part} field="channel" label="Channel" options={[["all", "All"], ...CHANNELS]} />
      <Span part={part} field="keys" label="Keys" />
      <Skips part={part} />
      <Span part={part} field="velocities" label="Velocities" />
      <Choice part={part} field="transpose" label="Transpose" options={SEMITONES} />
      <Choice part={part} field="note" label="Fixed note" options={[[null, "Off"], ...NOTES]} />
      <Choice part={part} field="choke" label="Choke group" options={[[0, "None"], ...numbered(1, CHOKE_GROUPS)]} />
      <Choice part={part} field="output" label="Output" options={[["main", "Main"], ["direct", "Direct"]]} />
      <div class="part-field">
        <span aria-hidden="true">Takes</span>
        <Input part={part} field="input" label="Audio input" />
        <Input part={part} field="cv_knobs" label="CV knobs" />
      </div>
      <Pairs part={part} field="cv_in" label="CV pairs in" />
      <Pairs part={part} field="cv_out" label="CV pairs out" />
    </div>
  );
}
