/*
 * A stand-in for Windows's MIDI library, with the devices "Keys" and "Pads". It is worked by files in $MIDI_FOLDER:
 *
 *   Keys        the device is plugged in
 *   Keys.in     messages of three bytes for it to send; the file is then removed
 *   Keys.out    what it has been sent
 *   exclusive   an input opens only once, even if its last handle is from before it was unplugged
 *   crash, hang the next look at the devices does that, and the file is removed
 *   starts      gains a byte for each process that loads this
 *
 * As on Windows, calls on a handle fail once its device has been unplugged.
 */
#define _WINMM_
#include <stdio.h>
#include <windows.h>

#define EXPORT __declspec(dllexport) UINT WINAPI
#define DEVICES 2

typedef void(CALLBACK *Listener)(HMIDIIN, UINT, DWORD_PTR, DWORD_PTR, DWORD_PTR);
typedef struct {
  int device;
  volatile BOOL unplugged, closed;
  Listener listener;
  DWORD_PTR context;
} Port;

static const char *NAMES[DEVICES] = {"Keys", "Pads"};
static int openInputs[DEVICES];

static char *pathOf(char *path, const char *name, const char *extension) {
  snprintf(path, MAX_PATH, "%s/%s%s", getenv("MIDI_FOLDER"), name, extension);
  return path;
}
#define PATH(name, extension) pathOf((char[MAX_PATH]){0}, name, extension)

static BOOL exists(const char *name) { return GetFileAttributesA(PATH(name, "")) != INVALID_FILE_ATTRIBUTES; }

static void append(const char *path, const void *bytes, int count) {
  FILE *file = fopen(path, "ab");
  fwrite(bytes, 1, count, file);
  fclose(file);
}

BOOL WINAPI DllMain(HINSTANCE library, DWORD reason, void *unused) {
  if (reason == DLL_PROCESS_ATTACH) append(PATH("starts", ""), ".", 1);
  return TRUE;
}

static int deviceAt(UINT_PTR index) {
  for (int device = 0; device < DEVICES; device++) if (exists(NAMES[device]) && index-- == 0) return device;
  return -1;
}

static UINT countDevices(void) {
  if (DeleteFileA(PATH("crash", ""))) TerminateProcess(GetCurrentProcess(), 3);
  if (DeleteFileA(PATH("hang", ""))) Sleep(INFINITE);
  UINT count = 0;
  while (deviceAt(count) >= 0) count++;
  return count;
}

static UINT describe(UINT_PTR index, char *name) {
  int device = deviceAt(index);
  strcpy(name, device < 0 ? "" : NAMES[device]);
  return device < 0 ? MMSYSERR_BADDEVICEID : MMSYSERR_NOERROR;
}

static UINT stateOf(void *handle) {
  Port *port = handle;
  if (!port) return MMSYSERR_INVALHANDLE;
  port->unplugged |= !exists(NAMES[port->device]);
  return port->unplugged ? MMSYSERR_NODRIVER : MMSYSERR_NOERROR;
}

static DWORD WINAPI deliver(void *handle) {
  Port *port = handle;
  for (; !port->closed && stateOf(port) == MMSYSERR_NOERROR; Sleep(5)) {
    FILE *file = fopen(PATH(NAMES[port->device], ".in"), "rb");
    if (!file) continue;
    BYTE bytes[300];
    int count = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    if (count > 0) DeleteFileA(PATH(NAMES[port->device], ".in"));
    for (BYTE *at = bytes; at < bytes + count; at += 3) {
      port->listener(handle, MIM_DATA, port->context, at[0] | at[1] << 8 | at[2] << 16, GetTickCount());
    }
  }
  return 0;
}

static UINT openPort(void *handle, int device, DWORD_PTR listener, DWORD_PTR context) {
  if (device < 0) return MMSYSERR_BADDEVICEID;
  Port *port = *(Port **)handle = malloc(sizeof *port);
  *port = (Port){.device = device, .listener = (Listener)listener, .context = context};
  return MMSYSERR_NOERROR;
}

static UINT sendBytes(void *handle, const void *bytes, int count) {
  if (stateOf(handle) == MMSYSERR_NOERROR) append(PATH(NAMES[((Port *)handle)->device], ".out"), bytes, count);
  return stateOf(handle);
}

EXPORT midiInGetNumDevs(void) { return countDevices(); }
EXPORT midiInGetDevCapsA(UINT_PTR index, LPMIDIINCAPSA caps, UINT size) { return describe(index, caps->szPname); }
EXPORT midiInPrepareHeader(HMIDIIN port, LPMIDIHDR header, UINT size) { return stateOf(port); }
EXPORT midiInUnprepareHeader(HMIDIIN port, LPMIDIHDR header, UINT size) { return stateOf(port); }
EXPORT midiInAddBuffer(HMIDIIN port, LPMIDIHDR header, UINT size) { return stateOf(port); }
EXPORT midiInStart(HMIDIIN port) { return !CloseHandle(CreateThread(NULL, 0, deliver, port, 0, NULL)); }
EXPORT midiInStop(HMIDIIN port) { return stateOf(port); }
EXPORT midiInReset(HMIDIIN port) { return stateOf(port); }

EXPORT midiInOpen(LPHMIDIIN port, UINT index, DWORD_PTR listener, DWORD_PTR context, DWORD flags) {
  int device = deviceAt(index);
  if (device >= 0 && openInputs[device] > 0 && exists("exclusive")) return MMSYSERR_ALLOCATED;
  if (device >= 0) openInputs[device]++;
  return openPort(port, device, listener, context);
}

EXPORT midiInClose(HMIDIIN handle) {
  Port *port = (Port *)handle;
  port->closed = TRUE;
  openInputs[port->device]--;
  return MMSYSERR_NOERROR;
}

EXPORT midiOutGetNumDevs(void) { return countDevices(); }
EXPORT midiOutGetDevCapsA(UINT_PTR index, LPMIDIOUTCAPSA caps, UINT size) { return describe(index, caps->szPname); }
EXPORT midiOutPrepareHeader(HMIDIOUT port, LPMIDIHDR header, UINT size) { return stateOf(port); }
EXPORT midiOutUnprepareHeader(HMIDIOUT port, LPMIDIHDR header, UINT size) { return stateOf(port); }
EXPORT midiOutShortMsg(HMIDIOUT port, DWORD message) { return sendBytes(port, &message, 3); }
EXPORT midiOutClose(HMIDIOUT port) { return MMSYSERR_NOERROR; }

EXPORT midiOutOpen(LPHMIDIOUT port, UINT index, DWORD_PTR listener, DWORD_PTR context, DWORD flags) {
  return openPort(port, deviceAt(index), listener, context);
}

EXPORT midiOutLongMsg(HMIDIOUT port, LPMIDIHDR header, UINT size) {
  return sendBytes(port, header->lpData, header->dwBufferLength);
}
