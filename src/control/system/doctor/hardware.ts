// Whether the board's buses and the sound card are there, and may be opened.
import { isI2c, isSpi } from "../../../../hw/boards/board.js";
import { findClashes } from "../../../../hw/boards/clashes.js";
import { chipLabels, inputPins, outputPins } from "../../../../hw/boards/pins.js";
import { HEADER_CHIP_LABELS } from "../../../../hw/buses/kernel-gpio.js";
import { packageFile } from "../../../paths.js";
import { quote } from "../../../rack/names.js";
import {
  boardLines,
  findBootConfig,
  loadsOverlayOf,
  overlayLine,
  rivalOverlays,
  settingsIn,
  usesSerialPins,
} from "../boot-config.js";
import { PROGRAM } from "../places.js";
import { denial, type Finding, fault, installCommand, isBox, mayWrite, ok, type Patient, warning } from "./patient.js";

/** A later line overrides an earlier one that sets the same thing. */
function isSet(settings: readonly string[], line: string): boolean {
  if (/^(dtoverlay|gpio)=/.test(line)) return settings.includes(line);
  const key = line.slice(0, line.lastIndexOf("=") + 1);
  const synonym = key.replace("=i2c_arm=", "=i2c=");
  const last = settings.findLast((each) => each.startsWith(key) || each.startsWith(synonym));
  return last?.replace(synonym, key) === line;
}

export function checkOverlays(patient: Patient): Finding[] {
  const { root, board, hat, model } = patient;
  const topic = "Overlays";
  const file = findBootConfig(root);
  if (!file)
    return model ? [warning(topic, "There is no config.txt.", "Mount the boot partition, /boot/firmware.")] : [];
  const text = root.read(file) ?? "";
  const absent = boardLines(board).filter((line) => !isSet(settingsIn(text), line));
  if (hat && !loadsOverlayOf(text, hat)) absent.push(overlayLine(root, file, hat));

  // Whether it works all the same, say by the HAT's EEPROM, is for the checks of the devices to tell.
  const mend = `Run "${installCommand(patient)}", and reboot.`;
  const findings = absent.length > 0 ? [warning(topic, `${file} lacks ${absent.join(", ")}.`, mend)] : [];
  for (const rival of hat ? rivalOverlays(text, hat) : []) {
    findings.push(fault(topic, `${file} loads ${quote(rival)}, for another HAT.`, "Take that line out, and reboot."));
  }
  if (usesSerialPins(board) && /\bconsole=(serial0|ttyAMA0|ttyS0)\b/.test(root.read("/proc/cmdline") ?? "")) {
    const free = 'Run "sudo raspi-config nonint do_serial_cons 1", and reboot.';
    findings.push(warning(topic, "The serial console is on pins that the board uses.", free));
  }
  return findings.length > 0 ? findings : [ok(topic, `${file} has all that the board and HAT need.`)];
}

function checkDevice(patient: Patient, topic: string, file: string, group: string, mend: string): Finding {
  const stats = patient.root.stat(file);
  if (!stats) return fault(topic, `${file} is missing.`, mend);
  return mayWrite(patient.player, stats) ? ok(topic, file) : denial(patient, topic, patient.player, file, group);
}

function checkGpio(patient: Patient): Finding[] {
  const { root, board, player } = patient;
  if (inputPins(board).length + outputPins(board).length === 0) return [];
  const wanted = chipLabels(board) ?? HEADER_CHIP_LABELS;
  const devices = root.list("/dev", /^gpiochip\d+$/);
  // Without sysfs, which some kernels leave out, only opening a chip would tell its label.
  const labels = root.list("/sys/class/gpio", /^gpiochip/).map((chip) => root.read(`${chip}/label`)?.trim() ?? "");
  if (devices.length === 0 || (labels.length > 0 && !labels.some((label) => wanted.includes(label)))) {
    const mend =
      'On a Raspberry Pi, use its own kernel. Elsewhere, use "--board sim", or set the board\'s "gpio_chip".';
    return [fault("GPIO", `No GPIO chip is labelled ${wanted.map(quote).join(" or ")}.`, mend)];
  }
  const isOpen = (file: string): boolean => mayWrite(player, root.stat(file));
  const doors = { kernel: devices, onoff: ["/sys/class/gpio/export"], rpio: ["/dev/gpiomem"] }[board.backends.gpio];
  const door = doors.find(isOpen) ?? doors[0] ?? "";
  return [checkDevice(patient, "GPIO", door, "gpio", 'Set the board\'s GPIO back end to "kernel".')];
}

/** Tried in a process of its own, as some can be loaded by only one thread, and the service has its own copy. */
function checkAddons({ board, isService, output }: Patient): Finding[] {
  const { gpio, spi } = board.backends;
  const names = new Set(
    [gpio, spi, ...(board.chips.some(isI2c) ? ["i2c-bus"] : [])].filter((name) => name !== "kernel"),
  );
  const [node, folder] = isService ? [`${PROGRAM}/node`, PROGRAM] : [process.execPath, packageFile()];
  const load = "require('node:module').createRequire(process.argv[1])(process.argv[2])";
  const mend = `Run "sudo apt install build-essential python3", and install Golem Rack again, from npm on.`;
  return [...names]
    .filter((name) => output(node, "-e", load, `${folder}/package.json`, name) === undefined)
    .map((name) => fault("Drivers", `The package "${name}" is missing, or was built for another Node.`, mend));
}

export function checkBoard(patient: Patient): Finding[] {
  const { root, board, hat, running } = patient;
  if (board.simulated) return [ok("Board", `${quote(board.name)} is simulated, and needs no hardware.`)];
  const clashes = findClashes(board, hat).map(({ message }) =>
    fault("Board", message, "Change the pin in a copy of the board's file, or use another HAT."),
  );
  const enable = `Run "${installCommand(patient)}", and reboot.`;
  const spi = board.chips.filter(isSpi).map(({ spi, select }) => `/dev/spidev${spi}.${select}`);
  const i2c = new Set(board.chips.filter(isI2c).map(({ i2c }) => i2c));
  const enableI2c = (bus: number): string =>
    root.has(`/sys/bus/i2c/devices/i2c-${bus}`)
      ? `Run "sudo modprobe i2c-dev". The installer does so at boot.`
      : enable;
  const silent = board.chips.filter((chip) => running?.missingChips.includes(chip.id));
  return [
    ...(clashes.length > 0 ? clashes : [ok("Board", `${quote(board.name)}${hat ? `, with the ${hat.title}` : ""}`)]),
    ...checkGpio(patient),
    ...(board.backends.spi === "kernel" ? spi : []).map((file) => checkDevice(patient, "SPI", file, "spi", enable)),
    ...[...i2c].map((bus) => checkDevice(patient, "I2C", `/dev/i2c-${bus}`, "i2c", enableI2c(bus))),
    ...checkAddons(patient),
    ...silent.map((chip) =>
      isI2c(chip) && chip.optional
        ? ok("Chips", `The ${chip.type} ${quote(chip.id)} is not fitted, which it need not be.`)
        : fault("Chips", `The ${chip.type} ${quote(chip.id)} does not answer.`, "Check its power, wires and address."),
    ),
  ];
}

export function checkSoundCard(patient: Patient): Finding[] {
  const { root, hat, settings } = patient;
  const topic = "Sound card";
  if (settings.audio.backend && settings.audio.backend !== "alsa") {
    return [ok(topic, `The settings choose the back end "${settings.audio.backend}".`)];
  }
  const listed = (root.read("/proc/asound/cards") ?? "").matchAll(/^ *(\d+) \[(\S+?) *\]:/gm);
  const cards = [...listed].map(([, number, id = ""]) => ({ number, id }));
  const wanted = settings.audio.device ?? hat?.card;
  const card = cards.find(({ id }) => wanted === undefined || id.toLowerCase() === wanted.toLowerCase());
  const present = cards.length > 0 ? `The cards are ${cards.map(({ id }) => quote(id)).join(", ")}.` : "There is none.";

  if (card) {
    const access = checkDevice(patient, topic, `/dev/snd/controlC${card.number}`, "audio", "Reboot.");
    // A desktop gives its cards to whoever sits at it, by means that a file's mode does not show.
    if (access.verdict !== "ok" && isBox(patient)) return [access];
    return [ok(topic, wanted === undefined ? present : `${quote(card.id)} is card ${card.number}.`)];
  }
  if (wanted === undefined) {
    if (!isBox(patient)) return [warning(topic, present, 'Plug one in, or press "Listen" in the browser panel.')];
    return [fault(topic, present, `Fit a HAT, run "sudo golem install --hat NAME", and reboot.`)];
  }
  if (!/^[\w-]+$/.test(wanted) || /^(default|pulse|pipewire|jack)$/.test(wanted)) {
    return [ok(topic, `The settings choose the ALSA device ${quote(wanted)}.`)];
  }
  const mend =
    wanted === hat?.card
      ? `Reboot, if config.txt has changed. Else reseat the HAT, with the power off, and look for it in "dmesg".`
      : `Plug it in, or name another as "device" in the settings.`;
  return [fault(topic, `${quote(wanted)} is missing. ${present.replace("is none", "is no other")}`, mend)];
}
