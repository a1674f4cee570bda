/** The chips that there are drivers for. `addresses` lists those that an I2C chip can be given, the usual one first. */
export const CHIP_TYPES = {
  MCP3008: { role: "ADC", channels: 8, addresses: [] },
  MCP3208: { role: "ADC", channels: 8, addresses: [] },
  ADS1115: { role: "ADC", channels: 4, addresses: [0x48, 0x49, 0x4a, 0x4b] },
  MCP4728: { role: "DAC", channels: 4, addresses: [0x60, 0x61, 0x62, 0x63, 0x64, 0x65, 0x66, 0x67] },
  SSD1306: { role: "screen", channels: 0, addresses: [0x3c, 0x3d] },
  SH1106: { role: "screen", channels: 0, addresses: [0x3c, 0x3d] },
} as const;

export type ChipType = keyof typeof CHIP_TYPES;
export type SpiChipType = "MCP3008" | "MCP3208";
export type OledType = "SSD1306" | "SH1106";
