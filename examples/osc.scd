// Plays quadrature over OSC, on the sample. First run: quadrature --osc 9000
// Then evaluate this block, or run: sclang osc.scd
(
var synth = NetAddr("127.0.0.1", 9000);
// A bundle is sent this many seconds before its time, so that delays on the way do not move it.
var latency = 0.3;

OSCdef(\quadratureError, { |message| "quadrature: % (%)".format(message[1], message[2]).postln }, '/error', synth);
OSCdef(\quadratureValue, { |message| "FM depth is now %".format(message[1]).postln }, '/param/op2/level', synth);

fork {
	// Two bars of notes that end by themselves: note, velocity, seconds. A fraction lies between two keys.
	2.do {
		[57, 64, 67.5, 69].do { |note|
			synth.sendBundle(latency, ['/note', note, 100, 0.15]);
			0.25.wait;
		};
	};

	// A chord that is held while the FM deepens over one second.
	synth.sendBundle(latency, ['/note', 45, 90], ['/note', 52, 90], ['/param/op2/level', 0.5, 1]);
	1.5.wait;
	synth.sendBundle(latency, ['/note', 45, 0], ['/note', 52, 0]);

	// An address with no value asks for it.
	synth.sendMsg('/param/op2/level');
	1.wait;
	if(Platform.ideName == "none") { 0.exit };
};
)
