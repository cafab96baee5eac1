import { Bench, browserTest, button } from "../../support/browser.ts";
import { OscSocket } from "../../support/osc.ts";

browserTest("the MIDI settings show the OSC port, its subscribers and its last error", async () => {
  await using bench = await Bench.start(["--osc", "0"]);
  const { port } = (await bench.service.get("/api/status")).osc;
  const page = await bench.open();
  await button(page, "Settings").click();
  await page.getByText(`127.0.0.1, UDP port ${port}`).waitFor();
  using osc = new OscSocket(port);
  await osc.send("/subscribe");
  await osc.send("/param/pll/mixx", 1);
  await page.getByText(`127.0.0.1:${osc.port}`).waitFor();
  await page.getByText('did you mean "pll.mix"?').waitFor();
  bench.assertQuiet();
});
