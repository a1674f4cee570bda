#!/usr/bin/env node
// The command line's grammar. Each command's code is imported when it is run, to keep starting up quick.
import fs from "node:fs";
import { Command, Option } from "commander";
import { packageFile } from "../paths.js";
import { UserError } from "../rack/problems.js";
import { collect, commaList, homeOption, numberFrom, wholeFrom, withSshOptions } from "./options.js";

const program = new Command("golem")
  .description("Golem Rack, a modular synthesizer for the Raspberry Pi")
  .version(JSON.parse(fs.readFileSync(packageFile("package.json"), "utf8")).version)
  .showHelpAfterError('Add "--help" to see how it is used.');

const audioOption = (): Option =>
  new Option("--audio <backend>", "how to reach the sound device").choices(["alsa", "web-audio", "null"]);
const portOption = (): Option =>
  new Option("--port <n>", "the browser panel's port; 0 takes any that is free").argParser(wholeFrom(0, 65535));

program
  .command("run")
  .description("play a preset")
  .argument("[preset]", "a file, or the name of a user's or factory preset (default: the last rack)")
  .option("--service", "run under systemd: wait for the sound card, and play on whatever else is wrong")
  .option("--board <name>", "the hardware: sim, reference, terminal-tedium, or a board file")
  .addOption(audioOption())
  .option("--device <id>", "the sound card's id, or an ALSA device")
  .addOption(portOption())
  .addOption(homeOption())
  .action(async (preset, options) => {
    (await import("../engine/head-start.js")).headStart();
    await (await import("./run.js")).run(preset, options);
    // A sound library whose device has vanished may never let go of the process. This fires only if it holds on.
    setTimeout(() => process.exit(), 1000).unref();
  });

program
  .command("edit")
  .description("build racks in the terminal; starts a simulated instrument if none is running")
  .option("--fps <n>", "how often a second to redraw live values; lower it on a slow link", numberFrom(0.1, 30), 10)
  .addOption(audioOption())
  .addOption(portOption())
  .addOption(homeOption())
  .action(async (options) => (await import("./edit.js")).edit(options));

program
  .command("status")
  .description("show how the running instrument is doing")
  .option("--json", "print JSON")
  .addOption(homeOption())
  .action(async (options) => (await import("./status.js")).status(options));

program
  .command("send")
  .description("give the running instrument one command")
  .argument("<json>", `such as '{"do": "set", "to": "osc.timbre", "value": 0.3}'`)
  .addOption(homeOption())
  .action(async (json, options) => (await import("./send.js")).send(json, options));

program
  .command("render")
  .description("render a preset to a WAV file, as fast as it goes")
  .argument("<preset>", "a file, or the name of a user's or factory preset")
  .requiredOption("-o, --output <file>", "the WAV file to write")
  .option("--seconds <s>", "how much to render (default: 10, or all of --midi)", numberFrom(0, 1e9))
  .addOption(
    new Option("--bits <n>", "16 or 24-bit integers, or 32-bit floats").choices(["16", "24", "32"]).default("32"),
  )
  .option("--rate <hz>", "the sample rate (default: 48000)", wholeFrom(8000, 192000))
  .option("--seed <n>", "use this seed in place of the preset's", wholeFrom(0, Number.MAX_SAFE_INTEGER))
  .option("--score <file>", "commands to carry out along the way")
  .option("--midi <file>", "a MIDI file to play, of type 0 or 1")
  .option("--tap <ports>", "write these outputs instead, one channel each: a.out,b.out", commaList)
  .option("--input <file>", "play a WAV file into the audio input")
  .option("--feed <port=file>", "drive an input from a WAV file; may be repeated", collect)
  .addOption(homeOption())
  .action(async (preset, options) => (await import("./render.js")).render(preset, options));

program
  .command("check")
  .description("validate presets")
  .argument("<presets...>", "files, or names of presets")
  .addOption(homeOption())
  .action(async (presets, options) => (await import("./check.js")).check(presets, options));

program
  .command("modules")
  .description("list the modules, or describe one")
  .argument("[type]", "a type of module")
  .option("--json", "print JSON")
  .action(async (type, options) => (await import("./modules.js")).modules(type, options));

program
  .command("calibrate")
  .description("tune the CV jacks to 1 V an octave")
  .option("--input <n>", "only this CV input", wholeFrom(1, 8))
  .option("--output <n>", "only this CV output", wholeFrom(1, 8))
  .option("--show", "print the calibration, and change nothing")
  .addOption(new Option("--reset", "forget the calibration").conflicts("show"))
  .option("--board <name>", "the hardware to open, if no instrument is running")
  .addOption(homeOption())
  .action(async (options) => (await import("./calibrate.js")).calibrate(options));

program
  .command("bench")
  .description("measure what each preset and module costs on this machine")
  .argument("[names...]", 'presets, modules or engines, or all "presets" or "modules" (default: everything)')
  .option("--json", "print JSON")
  .addOption(homeOption())
  .action(async (names, options) => (await import("./bench.js")).bench(names, options));

program
  .command("doctor")
  .description("find what keeps this machine from playing well, and say how to mend it")
  .option("--live", "show every pot, jack and button as it moves")
  .option("--board <name>", "the hardware to look for (default: that of the settings)")
  .option("--hat <name>", "the audio HAT to look for (default: the installed one)")
  .option("--json", "print JSON")
  .addOption(homeOption())
  .action(async (options) => (await import("./doctor.js")).doctor(options));

const systemCommand = (name: string): Command =>
  program
    .command(name)
    .option("--dry-run", "print the changes, and make none")
    .option("--root <dir>", "work on the system in this folder, and touch nothing outside it");

systemCommand("install")
  .description("set up a Raspberry Pi to play from boot, or upgrade it; needs sudo")
  .option("--board <name>", "the hardware: reference, terminal-tedium, sim, or a board file (default: as before)")
  .option("--hat <name>", 'the audio HAT, such as hifiberry-dacplus, or "none" (default: as before)')
  .option("--device <id>", "the sound card's id, or an ALSA device (default: the HAT's)")
  .option("--user <name>", "who may change the presets (default: whoever ran sudo)")
  .action(async (options) => (await import("./install.js")).install(options));

systemCommand("uninstall")
  .description("take the service off again, keeping presets and settings; needs sudo")
  .action(async (options) => (await import("./install.js")).uninstall(options));

program
  .command("soak")
  .description("play a preset for 24 hours offline, and then for 20 minutes in real time under stress")
  .argument("[preset]", "a file, or the name of a user's or factory preset", "default")
  .option("--hours <h>", "the length offline; given alone, only that part is run", numberFrom(0, 10_000))
  .option("--minutes <m>", "the length in real time; given alone, only that part is run", numberFrom(0, 50_000))
  .addOption(audioOption())
  .option("--device <id>", "a sound card to keep time by, which is sent silence (default: none)")
  .option("--json", "print JSON")
  .addOption(homeOption())
  .action(async (preset, options) => (await import("./soak.js")).soak(preset, options));

withSshOptions(program.command("push"))
  .description("check a preset and send it to a box, through ssh")
  .argument("<preset>", "a file, or the name of a user's or factory preset")
  .argument("<host>", "as for ssh, such as pi@golem.local")
  .option("--play", "play it")
  .option("--watch", "send it again whenever it changes")
  .addOption(homeOption())
  .action(async (preset, host, options) => (await import("./push.js")).push(preset, host, options));

withSshOptions(program.command("pull"))
  .description("back up a box's presets and settings, through ssh")
  .argument("<host>", "as for ssh, such as pi@golem.local")
  .argument("[folder]", "where to put them", "golem-backup")
  .action(async (host, folder, options) => (await import("./pull.js")).pull(host, folder, options));

program.command("transfer", { hidden: true }).action(async () => (await import("./transfer.js")).transfer());

// A reader that stops early, as `head` does, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
