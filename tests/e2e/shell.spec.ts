import { expect, test } from "./support/app.ts";

test("the palette finds a command by keyboard, and the dark theme changes what is drawn", async ({
  launch,
}) => {
  const { page } = await launch();
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.keyboard.press("ControlOrMeta+K");
  await page.getByPlaceholder("Type a command").fill("dark");
  await page.keyboard.press("Enter");
  await expect.poll(background).not.toBe(light);
});
