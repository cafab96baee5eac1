"""A bass line that stays on the beat however late this script wakes, and whatever the tempo does, because each bar is
sent during the one before it.

    python3 examples/sequencer.py [URL] [BARS]
"""
import json
import sys
import time
from urllib.request import Request, urlopen

URL = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:7400"
BARS = int(sys.argv[2]) if len(sys.argv) > 2 else 8
LINE = [36, 48, 43, 46, 36, 48, 51, 50]
NOTES = [{"note": note, "at_beats": index / 2, "duration_beats": 0.25} for index, note in enumerate(LINE)]


def call(method, path, body=None):
    data = None if body is None else json.dumps(body).encode()
    with urlopen(Request(URL + path, data, method=method)) as response:
        return json.load(response)


def next_bar():
    return (call("GET", "/api/clock")["beat"] // 4 + 1) * 4


try:
    for _ in range(BARS):
        bar = next_bar()
        call("POST", "/api/notes", {"notes": NOTES, "beat": bar, "tag": "bass"})
        while next_bar() == bar:
            time.sleep(0.05)
except KeyboardInterrupt:
    call("DELETE", "/api/scheduled?tag=bass")
