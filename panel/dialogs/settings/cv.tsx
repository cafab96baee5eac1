import { type Signal, useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { CV_INPUTS, CV_OUTPUTS } from "../../../engine/cv/jacks.ts";
import { PARAMETERS } from "../../../engine/parameters/table.ts";
import { findDevice, hasChannels, JACK_DEVICE } from "../../../io/cv/patchbay.ts";
import type { RequestFields, State, TopicValues } from "../../../routes/client/protocol.ts";
import { useAnswer } from "../../model/answer.ts";
import { attempt, complain } from "../../model/messages.ts";
import { selected } from "../../model/selected.ts";
import { client, useInstrument } from "../../model/service.ts";
import { fullName } from "../../model/units.ts";
import { attemptOnce } from "../../controls/clicks.ts";
import { Figure, Pick, Problems } from "../../controls/fields.tsx";

type Side = "inputs" | "outputs";
type Route = State["cv"]["routes"][number];
type Voltages = Signal<TopicValues["voltages"] | undefined>;

const JACKS = { inputs: CV_INPUTS, outputs: CV_OUTPUTS };
const TARGETS = PARAMETERS.filter(({ kind }) => kind !== "target").map((row) => [row.id, fullName(row)] as const);
const SECONDS = { s: 1, ms: 0.001 };
const TRAVEL = { "%": 0.01 };
const ROUTE_FIGURES = [
  ["depth", "Depth", 1, TRAVEL],
  ["offset", "Offset", 0, TRAVEL],
  ["slew", "Slew, s", 0, SECONDS],
] as const;
const TIMING = [
  ["settle", "Wait after a gate for its pitch, s", SECONDS],
  ["gap", "Shortest gap between gates, s", SECONDS],
  ["ppqn", "Clock pulses a beat", {}],
] as const;
const DC_WARNING = "CV outputs carry DC, which can harm a loudspeaker or headphones.";

function change(settings: RequestFields<"set_cv_settings">): Promise<void> {
  return attempt(() => client.call("set_cv_settings", settings));
}

function deviceName(key: string): string {
  return key === JACK_DEVICE ? "JACK" : key;
}

function assign(device: string, side: Side, jack: string, channel: number | undefined): Promise<void> | undefined {
  if (side === "outputs" && channel && !confirm(`${DC_WARNING} Send ${jack} to output ${channel}?`)) return;
  return client.confirm("set_cv_channels", { device, [side]: { [jack]: channel ?? null } });
}

function Volts({ voltages, side, jack }: { voltages: Voltages; side: Side; jack: string }): VNode {
  const read = (all: Readonly<Record<string, number>> | undefined): string => (all?.[jack] ?? 0).toFixed(2);
  return <td class="volts">{selected(voltages, (now) => read(now?.[side])).replace("-", "−")} V</td>;
}

function Jacks({ side, voltages }: { readonly side: Side; readonly voltages: Voltages }): VNode {
  const { wiring, settings: { devices } } = useInstrument(({ cv }) => cv);
  // As stored, since the wiring leaves out a channel that the device cannot give just now. Its problems say why.
  const channels: Readonly<Record<string, number>> = devices[findDevice(devices, wiring.device ?? "")!]?.[side] ?? {};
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
                    onEnter={(channel) => assign(wiring.device!, side, jack, channel)}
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

function RouteRow({ route, route: { row }, at }: { readonly route: Route; readonly at: number }): VNode {
  const name = `Route ${at + 1}`;
  const edit = (fields: Partial<RequestFields<"set_cv_route">>): Promise<void> =>
    client.confirm("set_cv_route", { row, ...fields }).catch((error) => {
      complain(error.problem?.allowed ? `${name} ${error.message}` : error);
    });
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
      {ROUTE_FIGURES.map(([field, , usual, units]) => (
        <td key={field}>
          <Figure
            label={`${name} ${field}`}
            value={route[field] ?? usual}
            units={units}
            onEnter={(value) => edit({ [field]: value ?? null })}
          />
        </td>
      ))}
      <td>
        <button
          type="button"
          aria-label={`Remove route ${at + 1}`}
          onClick={() => attemptOnce(() => client.confirm("delete_cv_route", { row }))}
        >
          Remove
        </button>
      </td>
    </tr>
  );
}

/** The profiles, and the devices that have channels of their own. */
function Interfaces(): VNode {
  const { devices } = useInstrument(({ cv }) => cv.settings);
  const profiles = useAnswer(() => client.call("get_cv_profiles"), JSON.stringify(devices));
  const others = Object.keys(devices)
    .filter((key) => hasChannels(devices[key]) && profiles?.every(({ used_by }) => !used_by.includes(key)));
  return (
    <>
      <h3>Interfaces</h3>
      <ul class="lines">
        {profiles?.map(({ name, description, settings, used_by }) => {
          const title = `the ${name.toUpperCase()} profile`;
          const unused = Object.keys(settings.devices ?? {}).length > used_by.length;
          return (
            <li key={name}>
              <span>
                {name.toUpperCase()} profile{" "}
                <small>
                  {used_by.length > 0 ? `in use for ${used_by.map(deviceName).join(" and ")}` : "not in use"}
                </small>
              </span>
              <span class="actions">
                {unused && (
                  <button
                    type="button"
                    aria-label={`Use ${title}`}
                    onClick={() => confirm(`${description}\n\n${DC_WARNING}`) && change(settings)}
                  >
                    Use
                  </button>
                )}
                {used_by.length > 0 && (
                  <button
                    type="button"
                    aria-label={`Remove ${title}`}
                    onClick={() => attemptOnce(() => client.confirm("delete_cv_profile", { name }))}
                  >
                    Remove
                  </button>
                )}
              </span>
            </li>
          );
        })}
        {others.map((device) => (
          <li key={device}>
            <span>
              {deviceName(device)} <small>has channels of your own</small>
            </span>
            <button
              type="button"
              aria-label={`Remove the channels of ${deviceName(device)}`}
              onClick={() => attemptOnce(() => client.confirm("delete_cv_channels", { device }))}
            >
              Remove
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}

export function CvSettings(): VNode {
  const { settings, wiring, routes } = useInstrument(({ cv }) => cv);
  const voltages: Voltages = useSignal();
  useEffect(() => client.subscribe("voltages", (latest) => voltages.value = latest), []);
  return (
    <>
      <Problems problems={wiring.problems} />
      <p class="note">
        {wiring.device === null
          ? "This audio device carries no CV, but a script can set voltages."
          : `On ${deviceName(wiring.device)}.`}
        {" Calibrating is done in a terminal on the service's machine, with quadrature calibrate."}
      </p>
      <div class="actions">
        <button
          type="button"
          onClick={() => attempt(() => client.confirm("add_cv_route", { input: "aux1", target: "filter.cutoff" }))}
        >
          Add a route
        </button>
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
          <tbody>{routes.map((route, at) => <RouteRow key={route.row} route={route} at={at} />)}</tbody>
        </table>
      )}
      <Interfaces />
      <h3>Timing</h3>
      {TIMING.map(([field, label, units]) => (
        <label key={field} class="field">
          {label}
          <Figure label={label} value={settings[field]} units={units} onEnter={(value) => change({ [field]: value })} />
        </label>
      ))}
      <div class="columns">
        <Jacks side="inputs" voltages={voltages} />
        <Jacks side="outputs" voltages={voltages} />
      </div>
    </>
  );
}
