import fs from "node:fs";
import { expect, test } from "vitest";
import { tone } from "../support/presets.js";
import { panel } from "./browser.js";

test("the panel deletes one of the user's presets, after asking", async () => {
  const { page, send, button } = await panel(tone(0.1));
  const { file } = await send({ do: "save", name: "<b>mine" });
  await button("Presets").click();
  await button("Delete <b>mine").waitFor();
  expect(await page.getByRole("button", { name: /^Delete / }).count()).toBe(1);
  await button("Delete <b>mine").click();
  await page.getByText('Delete your preset "<b>mine"?').waitFor();
  await page.keyboard.press("Enter");
  await button("Delete <b>mine").click();
  expect(fs.existsSync(file)).toBe(true);

  await button("Delete").click();
  await page.getByRole("button", { name: /^bells/ }).waitFor();
  expect([await button("Delete <b>mine").count(), fs.existsSync(file)]).toEqual([0, false]);
});
