// 64 voices and a reverb. Writes the definitions that supercollider.mjs plays into the folder that it is given.
var folder = thisProcess.argv[0];

// Whatever never changes is fixed when the note starts, and the envelope runs at the control rate.
SynthDef(\voice, {
	var saw = Osc.ar(\table.ir, \hz.ir);
	var shape = Env([0, 1, \sustain.ir], [\attack.ir, \decay.ir]);
	Out.ar(2, RLPF.ar(saw, \cutoff.ir, \rq.ir) * EnvGen.kr(shape));
}).writeDefFile(folder);

SynthDef(\room, {
	var voices = In.ar(2) * \level.ir;
	Out.ar(0, FreeVerb2.ar(voices, voices, \mix.ir, 0.8, 0.5));
}).writeDefFile(folder);

0.exit;
