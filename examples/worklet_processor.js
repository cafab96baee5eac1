/** The audio thread of worklet.html. Each message to its port is an event for the synth, or a list of them. */
import { DEFAULT_PATCH, Synth } from "../dist/engine/mod.js";

class Quadrature extends AudioWorkletProcessor {
  synth = new Synth({ rate: sampleRate, patch: DEFAULT_PATCH });

  constructor() {
    super();
    this.port.postMessage("Ready");
    this.port.onmessage = ({ data }) => {
      try {
        this.synth.send(data);
      } catch (error) {
        this.port.postMessage(error.message);
      }
    };
  }

  process(inputs, outputs) {
    this.synth.render(outputs[0][0], outputs[0][1], inputs[0][0]);
    return true;
  }
}

registerProcessor("quadrature", Quadrature);
