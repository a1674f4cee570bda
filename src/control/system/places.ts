// Where an installation keeps things. The files in systemd/ name some of these too.
export const SERVICE_USER = "golem";
export const SERVICE = "golem.service";

export const PROGRAM = "/opt/golem";
export const LAUNCHER = "/usr/local/bin/golem";
export const CONFIGURATION = "/etc/golem";
export const RECORD = `${CONFIGURATION}/install.json`;
export const MIXERS = `${CONFIGURATION}/mixers`;
export const UNIT = `/etc/systemd/system/${SERVICE}`;
export const ENABLED = `/etc/systemd/system/multi-user.target.wants/${SERVICE}`;
export const SYSUSERS = "/etc/sysusers.d/golem.conf";

/** Each file of systemd/, and where it goes. */
export const SYSTEM_FILES: Readonly<Record<string, string>> = {
  "golem.sysusers": SYSUSERS,
  "golem.modules": "/etc/modules-load.d/golem.conf",
  "golem.rules": "/etc/udev/rules.d/99-golem.rules",
  "golem-mixer@.service": "/etc/systemd/system/golem-mixer@.service",
  "golem.service": UNIT,
};
