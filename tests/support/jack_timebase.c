// Drives a JACK server. "count BPM" is a timebase master in 4/4 until it is ended. "freewheel" freewheels until it is
// ended, and then prints the transport's frame: a second client could not be sure to get in meanwhile. "play", "stop" and
// "locate FRAME" do that to the transport, and leave.
#include <jack/jack.h>
#include <math.h>
#include <signal.h>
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
  sigset_t ending;
  sigemptyset(&ending);
  sigaddset(&ending, SIGTERM);
  // Before JACK's threads start, so that none of them takes the signal.
  if (!strcmp(argv[1], "freewheel")) sigprocmask(SIG_BLOCK, &ending, NULL);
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
  if (!strcmp(argv[1], "freewheel")) {
    jack_position_t position;
    int signal;
    if (jack_set_freewheel(client, 1)) return 1;
    puts("freewheeling");
    fflush(stdout);
    sigwait(&ending, &signal);
    jack_transport_query(client, &position);
    printf("%u\n", position.frame);
    if (jack_set_freewheel(client, 0)) return 1;
  }
  return jack_client_close(client);
}
