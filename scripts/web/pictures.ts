/** Takes the pictures of the page for the README and the manual: pictures.mjs FOLDER */
import { User, launch } from "../../tests/web/browser";

const folder = process.argv[2] ?? ".";
const browser = await launch();

const wide = await User.arrive(browser);
await wide.page.screenshot({ path: `${folder}/web.png` });

await wide.openExample("A capture from a logic analyser");
await wide.page.mouse.move(0, 0);
await wide.page.screenshot({ path: `${folder}/web-capture.png` });

const narrow = await User.arrive(browser, {
    viewport: { width: 390, height: 844 },
    isMobile: true,
    deviceScaleFactor: 2,
});
await narrow.press("MicroPython", "tab");
await narrow.page.screenshot({ path: `${folder}/web-narrow.png` });

await browser.close();
