-- Makes a session in the folder arg[1], with a MIDI track to play, and tracks for the sound and the MIDI that come back.
AudioEngine:set_backend("JACK", "ardour", "")
local session = create_session(arg[1], "s", 48000)
local midi = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1)
local last, normal = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
session:new_midi_track(midi, midi, false, ARDOUR.PluginInfo(), nil, nil, 1, "Synth", last, normal, false)
session:new_audio_track(2, 2, nil, 1, "Return", last, normal, false)
session:new_midi_track(midi, midi, false, ARDOUR.PluginInfo(), nil, nil, 1, "Sent", last, normal, false)
-- It changes nothing, but a plugin has a latency that can be set by hand.
local monitor = ARDOUR.LuaAPI.new_luaproc(session, "ACE MIDI Monitor")
assert(session:route_by_name("Synth"):add_processor_by_index(monitor, 0, nil, true) == 0)
session:save_state("", false, false, false, false, false)
close_session()
