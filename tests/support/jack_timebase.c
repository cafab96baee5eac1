// A JACK timebase master in 4/4. With "count BPM" it counts the beats until it is ended. Otherwise it does one thing to
// the transport and leaves: "play", "stop", "locate FRAME", or "frame", which prints where it is.
#include <jack/jack.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void count(jack_transport_state_t state, jack_nframes_t frames, jack_position_t *position, int moved, void *bpm) {
  double beats = position->frame * *(double *)bpm / 60 / position->frame_rate;
  position->valid = JackPositionBBT;
  position->beats_per_bar = position->beat_type = 4;
  position->ticks_per_beat = 1920;
  position->beats_per_minute = *(double *)bpm;
  position->bar = 1 + (int)(beats / 4);
  position->beat = 1 + (int)fmod(beats, 4);
  position->tick = (int)(1920 * fmod(beats, 1));
}

int main(int argc, char **argv) {
  jack_client_t *client = jack_client_open(argv[1], JackNoStartServer, NULL);
  double number = argc > 2 ? atof(argv[2]) : 0;
  if (!client) return 1;
  if (!strcmp(argv[1], "count")) {
    if (jack_activate(client) || jack_set_timebase_callback(client, 0, count, &number)) return 1;
    puts("counting");
    fflush(stdout);
    pause();
  }
  if (!strcmp(argv[1], "play")) jack_transport_start(client);
  if (!strcmp(argv[1], "stop")) jack_transport_stop(client);
  if (!strcmp(argv[1], "locate")) jack_transport_locate(client, (jack_nframes_t)number);
  if (!strcmp(argv[1], "frame")) printf("%u\n", jack_get_current_transport_frame(client));
  return jack_client_close(client);
}
