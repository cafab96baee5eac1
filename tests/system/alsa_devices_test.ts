/** The real libasound, with cards that a configuration file makes out of its `null` device. */
import assert from "node:assert/strict";
import { systemOpener } from "../../io/audio/devices/alsa/device.ts";
import { alsaLibrary } from "../../io/audio/devices/alsa/library.ts";
import type { AudioOptions } from "../../io/audio/devices/device.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { systemTest } from "../support/system.ts";

const NEEDS = ["/usr/share/alsa", "pulseaudio"];

/** A Raspberry Pi with no monitor, and a USB card with four channels. As on most systems, `hw:` names are not listed. */
const PI = `
  pcm.default { type hw card 31 }
  cards.vc4hdmi0 { type hw card 31 }
  cards.USB { type plug slave { pcm { type null } channels 4 } }
  cards.Headset { type plug slave { pcm { type null } channels 1 } }
  pcm.hw {
    @args [ CARD DEV ] @args.CARD.type string @args.DEV { type integer default 0 }
    @func refer name { @func concat strings [ "cards." $CARD ] }
  }
  pcm.plughw { @args [ CARD ] @args.CARD.type string type plug slave.pcm { @func concat strings [ "hw:" $CARD ] } }
  pcm.plug { @args [ SLAVE ] @args.SLAVE.type string type plug slave.pcm $SLAVE }
  pcm.sysdefault { @args [ CARD ] @args.CARD.type string type null }
  namehint.pcm.hdmi "sysdefault:CARD=vc4hdmi0|vc4-hdmi-0, MAI PCM i2s-hifi-0"
  namehint.pcm.usb "sysdefault:CARD=USB|Scarlett 4i4 USB, USB Audio"
`;

/** Makes ALSA read this configuration in place of the system's, until it is disposed of. */
function configure(text: string): Disposable {
  const folder = new ScratchFolder();
  Deno.env.set("ALSA_CONFIG_PATH", folder.file("asound.conf", text));
  alsaLibrary().snd_config_update_free_global();
  return {
    [Symbol.dispose]() {
      Deno.env.delete("ALSA_CONFIG_PATH");
      folder[Symbol.dispose]();
    },
  };
}

/** Opens the output and the input without playing, since `null` takes sound as fast as it comes. */
async function opened(options: AudioOptions, open = systemOpener(options)) {
  const device = await open();
  for (let check = 0; check < 4; check++) await device.check();
  await device.close();
  return device;
}

systemTest(
  "where the default does not open, the USB card plays, unless the default has played before",
  NEEDS,
  async () => {
    const open = systemOpener({});
    using _unplugged = configure(PI);
    assert.equal((await opened({}, open)).name, "hw:CARD=USB,DEV=0");
    using _monitor = configure(`${PI} pcm.!default { type null }`);
    assert.equal((await opened({}, open)).name, "default");
    using _again = configure(PI);
    await assert.rejects(open(), /name a card/);
  },
);

systemTest("a default that was asked for is not replaced, and the cards are named", NEEDS, async () => {
  using _ = configure(PI);
  await assert.rejects(opened({ device: "default" }), /name a card, with --device USB or --device vc4hdmi0/);
  assert.match((await opened({ input: "default" })).problems[0], /name a card, with --input USB/);
});

systemTest("a card is not taken from a sound server that has yet to start", NEEDS, async () => {
  using _ = configure(`${PI} pcm.!default { type pulse server "unix:/dev/null/absent" }`);
  await assert.rejects(opened({}), /refused.*--device USB/);
});

systemTest("part of a card's name opens the card itself, or failing that its mixer", NEEDS, async () => {
  using _ = configure(PI);
  assert.equal((await opened({ device: "scarlett" })).name, "hw:CARD=USB,DEV=0");
  assert.equal((await opened({ device: "hdmi-0" })).name, "sysdefault:CARD=vc4hdmi0");
});

systemTest("channels that a card lacks are refused, even by a name that converts", NEEDS, async () => {
  using _ = configure(PI);
  const device = "plughw:USB";
  await assert.rejects(opened({ device, outputChannels: [5, 6] }), /no channel 6; choose from 1 to 4/);
  assert.match((await opened({ device, input: `${device}:5` })).problems[0], /no channel 5; choose from 1 to 4/);
  assert.deepEqual((await opened({ device, directChannels: [[3, 4], [5, 6]] })).direct.channels, [3, 4]);
  assert.equal((await opened({ device, outputChannels: [3, 4], input: `${device}:4` })).input, device);
});

systemTest("a mono card plays and listens", NEEDS, async () => {
  using _ = configure(PI);
  for (const device of ["hw:Headset", "plughw:Headset"]) {
    assert.equal((await opened({ device, input: device })).input, device);
  }
});
