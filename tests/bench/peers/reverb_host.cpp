// Sends an impulse through a Faust reverb: reverb_host RATE SECONDS OUTPUT.f32
// It writes the response as interleaved stereo, and prints nanoseconds a frame.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "faust/dsp/dsp.h"
#include "faust/gui/UI.h"
#include "faust/gui/meta.h"

<<includeIntrinsic>>
<<includeclass>>

int main(int, char** args) {
  AVOIDDENORMALS;
  const int rate = atoi(args[1]), block = 128, frames = int(atof(args[2]) * rate / block) * block;
  mydsp* reverb = new mydsp();
  reverb->init(rate);
  std::vector<float> input(frames), left(frames), right(frames);
  input[0] = 1;
  const auto start = std::chrono::steady_clock::now();
  for (int at = 0; at < frames; at += block) {
    float* inputs[] = {&input[at], &input[at]};
    float* outputs[] = {&left[at], &right[at]};
    reverb->compute(block, inputs, outputs);
  }
  const std::chrono::duration<double, std::nano> taken = std::chrono::steady_clock::now() - start;
  printf("%f\n", taken.count() / frames);

  FILE* file = fopen(args[3], "wb");
  for (int frame = 0; frame < frames; frame++) {
    fwrite(&left[frame], sizeof(float), 1, file);
    fwrite(&right[frame], sizeof(float), 1, file);
  }
  return fclose(file);
}
