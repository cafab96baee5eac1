import { type Signal, useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { CV_INPUTS, CV_OUTPUTS } from "../../../engine/cv/jacks.ts";
import { PARAMETERS } from "../../../engine/parameters/table.ts";
import type { RequestFields, State, TopicValues } from "../../../routes/client/protocol.ts";
import { useAnswer } from "../../model/answer.ts";
import { attempt } from "../../model/messages.ts";
import { selected } from "../../model/selected.ts";
import { client, useInstrument } from "../../model/service.ts";
import { fullName } from "../../model/units.ts";
import { Figure, Pick, Problems } from "../../controls/fields.tsx";

type Side = "inputs" | "outputs";
type Route = State["cv"]["settings"]["routes"][number];
type Voltages = Signal<TopicValues["voltages"] | undefined>;

const JACKS = { inputs: CV_INPUTS, outputs: CV_OUTPUTS };
const TARGETS = PARAMETERS.filter(({ kind }) => kind !== "target").map((row) => [row.id, fullName(row)] as const);
const ROUTE_FIGURES = [["depth", "Depth", 1], ["offset", "Offset", 0], ["slew", "Slew, s", 0]] as const;
const TIMING = [
  ["settle", "Wait after a gate for its pitch, s"],
  ["gap", "Shortest gap between gates, s"],
  ["ppqn", "Clock pulses a beat"],
] as const;
const DC_WARNING = "CV outputs carry DC, which can harm a loudspeaker or headphones.";

function change(settings: RequestFields<"set_cv_settings">): Promise<void> {
  return attempt(() => client.call("set_cv_settings", settings));
}

function assign(side: Side, jack: string, channel: number | undefined): Promise<void> | undefined {
  const { wiring, settings } = useInstrument(({ cv }) => cv);
  const device = wiring.device!;
  if (side === "outputs" && channel && !confirm(`${DC_WARNING} Send ${jack} to output ${channel}?`)) return;
  // The stored channels include any that the device cannot give just now.
  return change({
    devices: { [device]: { [side]: { ...settings.devices[device]?.[side], ...wiring[side], [jack]: channel } } },
  });
}

function Volts({ voltages, side, jack }: { voltages: Voltages; side: Side; jack: string }): VNode {
  const read = (all: Readonly<Record<string, number>> | undefined): string => (all?.[jack] ?? 0).toFixed(2);
  return <td class="volts">{selected(voltages, (now) => read(now?.[side])).replace("-", "−")} V</td>;
}

function Jacks({ side, voltages }: { readonly side: Side; readonly voltages: Voltages }): VNode {
  const wiring = useInstrument(({ cv }) => cv.wiring);
  const channels: Readonly<Record<string, number>> = wiring[side] ?? {};
  return (
    <section>
      <h3>{side}{wiring.device !== null && " and their channels"}</h3>
      <table aria-label={`CV ${side}`}>
        <tbody>
          {JACKS[side].map((jack) => (
            <tr key={jack}>
              <th scope="row">{jack}</th>
              <Volts voltages={voltages} side={side} jack={jack} />
              {wiring.device !== null && (
                <td>
                  <Figure
                    label={`Channel of ${jack}, ${side}`}
                    value={channels[jack]}
                    onEnter={(channel) => assign(side, jack, channel)}
                  />
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function RouteRow({ routes, at }: { readonly routes: readonly Route[]; readonly at: number }): VNode {
  const route = routes[at];
  const name = `Route ${at + 1}`;
  const edit = (fields: Partial<Route>): Promise<void> => change({ routes: routes.with(at, { ...route, ...fields }) });
  const inputs = CV_INPUTS.map((input) => [input, input] as const);
  return (
    <tr>
      <td>
        <Pick bare label={`${name} input`} value={route.input} options={inputs} onPick={(input) => edit({ input })} />
      </td>
      <td>
        <Pick
          bare
          label={`${name} target`}
          value={route.target}
          options={TARGETS}
          onPick={(target) => edit({ target })}
        />
      </td>
      {ROUTE_FIGURES.map(([field, , usual]) => (
        <td key={field}>
          <Figure
            label={`${name} ${field}`}
            value={route[field] ?? usual}
            onEnter={(value) => edit({ [field]: value })}
          />
        </td>
      ))}
      <td>
        <button
          type="button"
          aria-label={`Remove route ${at + 1}`}
          onClick={() => change({ routes: routes.toSpliced(at, 1) })}
        >
          Remove
        </button>
      </td>
    </tr>
  );
}

export function CvSettings(): VNode {
  const { settings, wiring } = useInstrument(({ cv }) => cv);
  const { routes } = settings;
  const profiles = useAnswer(() => client.call("get_cv_profiles"));
  const voltages: Voltages = useSignal();
  useEffect(() => client.subscribe("voltages", (latest) => voltages.value = latest), []);
  return (
    <>
      <Problems problems={wiring.problems} />
      <p class="note">
        {wiring.device === null
          ? "This audio device carries no CV, but a script can set voltages."
          : `On ${wiring.device}.`}
        {" To calibrate, run quadrature calibrate."}
      </p>
      <div class="actions">
        <button
          type="button"
          onClick={() => change({ routes: [...routes, { input: "aux1", target: "filter.cutoff" }] })}
        >
          Add a route
        </button>
        {profiles?.map(({ name, description, settings }) => (
          <button
            key={name}
            type="button"
            onClick={() => confirm(`${description}\n\n${DC_WARNING}`) && change(settings)}
          >
            Use the {name} profile
          </button>
        ))}
      </div>
      {routes.length > 0 && (
        <table class="cv-routes" aria-label="CV routes">
          <thead>
            <tr>
              {["Input", "Moves", ...ROUTE_FIGURES.map(([, title]) => title)].map((title) => (
                <th key={title}>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>{routes.map((_, at) => <RouteRow key={at} routes={routes} at={at} />)}</tbody>
        </table>
      )}
      <h3>Timing</h3>
      {TIMING.map(([field, label]) => (
        <label key={field} class="field">
          {label}
          <Figure label={label} value={settings[field]} onEnter={(value) => change({ [field]: value })} />
        </label>
      ))}
      <div class="columns">
        <Jacks side="inputs" voltages={voltages} />
        <Jacks side="outputs" voltages={voltages} />
      </div>
    </>
  );
}
