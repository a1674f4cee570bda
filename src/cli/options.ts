import { type Command, InvalidArgumentError, Option } from "commander";

export interface HomeOption {
  home?: string;
}

export function homeOption(): Option {
  const usual = "/var/lib/golem where the service is installed, else ~/.golem";
  return new Option("--home <dir>", `the folder of settings, presets and the control socket (default: ${usual})`);
}

export function withSshOptions(command: Command): Command {
  return command
    .option("-F, --ssh-config <file>", "an ssh configuration to use in place of your own")
    .option("--remote-home <dir>", "the home folder on the box, if it is not the usual one")
    .option("--remote-golem <path>", "where golem is on the box, if ssh does not find it");
}

export function numberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (!(value >= min && value <= max)) throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
    return value;
  };
}

export function wholeFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = numberFrom(min, max)(text);
    if (!Number.isInteger(value)) throw new InvalidArgumentError("Give a whole number.");
    return value;
  };
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function commaList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}
