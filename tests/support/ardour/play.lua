-- Plays the session in the folder arg[1]: arg[2] is record, loop, export or midi, arg[3] the sync, arg[4] the seconds, and the
-- rest are the ports to connect, in pairs.
AudioEngine:set_backend("JACK", "ardour", "")
local session, job, sync, seconds = load_session(arg[1], "s"), arg[2], arg[3], tonumber(arg[4])
-- quadrature makes its connections again by itself when Ardour comes back, and these then fail harmlessly.
for index = 5, #arg, 2 do os.execute(("jack_connect '%s' '%s'"):format(arg[index], arg[index + 1])) end
ARDOUR.config():set_send_midi_clock(sync == "clock")
ARDOUR.config():set_stop_recording_on_xrun(false)
session:cfg():set_external_sync(sync == "jack")
sleep(1)
local track, alone = session:route_by_name(job == "midi" and "Sent" or "Return"), PBD.GroupControlDisposition.NoGroup
if job == "export" then
  track:monitoring_control():set_value(1, alone)
  -- An export moves no transport, so JACK learns the tempo from a moment of play.
  if sync == "jack" then os.execute("./timebase play; sleep 0.5; ./timebase stop") end
  sleep(0.5)
  local export = session:simple_export()
  export:set_name("bounce")
  export:set_folder(arg[1])
  export:set_range(0, seconds * 48000)
  export:set_preset("75969a1c-3133-4694-864b-a1fa50e43348")
  export:check_outputs()
  export:run_export()
else
  local ui = ARDOUR.TransportRequestSource.TRS_UI
  track:rec_enable_control():set_value(1, alone)
  -- Arming takes effect in a later cycle, and on a busy machine much later.
  for _ = 1, 100 do
    sleep(0.3)
    if track:rec_enable_control():get_value() > 0 then break end
  end
  session:maybe_enable_record(false)
  if job == "loop" then session:request_play_loop(true, true) end
  sleep(1)
  if sync == "jack" then os.execute("./timebase play") else session:request_roll(ui) end
  sleep(seconds)
  if sync == "jack" then os.execute("./timebase stop") else session:request_stop(false, false, ui) end
  sleep(1.5)
end
session:save_state("", false, false, false, false, false)
close_session()
print("finished")
