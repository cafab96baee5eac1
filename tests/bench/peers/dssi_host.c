/*
 * Plays hexter through its DSSI interface, and prints the nanoseconds that a frame took.
 * Arguments: the plugin, a file of packed voices, which of them from 0, seconds, a file for the samples, and the notes.
 */
#include <dlfcn.h>
#include <dssi.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { RATE = 48000, BLOCK = 128, BANK_BYTES = 4096, VELOCITY = 100 };

/* hexter takes a bank as text: its length, its bytes in six-bit groups packed into seven-bit ones, and their sum. */
static char *as_text(const unsigned char *data, int length) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  char *text = malloc(2 * length + 32), *end = text + sprintf(text, "%d ", length);
  int sum = 0, bits = 0, held = 0;
  for (int at = 0; at < length; at++) {
    sum += data[at];
    bits = (bits << 7 | (data[at] & 127)) & 0xffff;
    for (held += 7; held >= 6; held -= 6) *end++ = digits[bits >> (held - 6) & 63];
  }
  if (held > 0) *end++ = digits[bits << (6 - held) & 63];
  sprintf(end, " %d", sum);
  return text;
}

static void configure(const DSSI_Descriptor *plugin, LADSPA_Handle synth, const char *key, const char *value) {
  char *complaint = plugin->configure(synth, key, value);
  if (!complaint) return;
  fprintf(stderr, "%s\n", complaint);
  exit(1);
}

int main(int count, char **arguments) {
  const DSSI_Descriptor *plugin = ((DSSI_Descriptor_Function)dlsym(dlopen(arguments[1], RTLD_NOW), "dssi_descriptor"))(0);
  const LADSPA_Descriptor *base = plugin->LADSPA_Plugin;
  const int voice = atoi(arguments[3]), blocks = atof(arguments[4]) * RATE / BLOCK, notes = count - 6;
  unsigned char bank[BANK_BYTES];
  FILE *voices = fopen(arguments[2], "rb");
  if (fseek(voices, voice / 32 * BANK_BYTES, SEEK_SET) || !fread(bank, BANK_BYTES, 1, voices)) return 1;

  float block[BLOCK], tuning = 440, volume = 0, *samples = calloc(blocks, sizeof block);
  LADSPA_Handle synth = base->instantiate(base, RATE);
  base->connect_port(synth, 0, block);
  base->connect_port(synth, 1, &tuning);
  base->connect_port(synth, 2, &volume);
  base->activate(synth);
  configure(plugin, synth, "polyphony", "16");
  configure(plugin, synth, "patches0", as_text(bank, BANK_BYTES));
  plugin->select_program(synth, 0, voice % 32);

  snd_seq_event_t *events = calloc(notes, sizeof *events);
  for (int note = 0; note < notes; note++) {
    events[note].type = SND_SEQ_EVENT_NOTEON;
    events[note].data.note.note = atoi(arguments[6 + note]);
    events[note].data.note.velocity = VELOCITY;
  }
  double nanoseconds = 0;
  for (int index = 0; index < blocks; index++) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    plugin->run_synth(synth, BLOCK, events, index == 0 ? notes : 0);
    clock_gettime(CLOCK_MONOTONIC, &end);
    nanoseconds += (end.tv_sec - start.tv_sec) * 1e9 + (end.tv_nsec - start.tv_nsec);
    for (int frame = 0; frame < BLOCK; frame++) samples[index * BLOCK + frame] = block[frame];
  }
  fwrite(samples, sizeof block, blocks, fopen(arguments[5], "wb"));
  printf("%f\n", nanoseconds / (blocks * BLOCK));
}
