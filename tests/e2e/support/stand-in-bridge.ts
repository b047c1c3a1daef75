// A stand-in for Electron's preload script, which lets Chromium run the window's desktop branch
// against the real host. It shows nothing of how Electron itself behaves.
import { once } from "node:events";
import http from "node:http";
import { buffer } from "node:stream/consumers";
import { basemapHeaders, windowRequests } from "../../../main/electron/requests.ts";

/** `desktop` holds what the window has told the bridge, and the answers for its dialogs. */
export async function openWithStandInBridge(page, host) {
  const requests = windowRequests(host);
  const desktop = { enabled: [], dialogs: [], answers: [], closed: 0 };

  // As under Electron, the request carries no abort signal.
  const server = http.createServer(async (request, response) => {
    const { method, url } = request;
    const body = method === "POST" ? await buffer(request) : undefined;
    const given = await requests.fetch(new Request(`http://localhost${url}`, { method, body }));
    response.writeHead(given.status, Object.fromEntries(given.headers));
    response.end(Buffer.from(await given.arrayBuffer()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `http://127.0.0.1:${server.address().port}/`;
  await page.route(
    ({ href }) => !href.startsWith(address),
    (route) => route.continue({ headers: basemapHeaders(route.request().headers(), "1.2.3") }),
  );

  const channels = {
    call: requests.call,
    abandon: requests.abandon,
    enableCommands: (commands) => void (desktop.enabled = commands),
    chooseFiles: (request) => desktop.dialogs.push(request) && (desktop.answers.shift() ?? []),
    close: () => void desktop.closed++,
  };
  await page.exposeFunction("standIn", (name, args) => channels[name](...args));
  await page.addInitScript((names) => {
    window.thalweg = {
      onEvent: (listener) => (window.hear = listener),
      pathOf: (file) => file.standInPath,
    };
    // A copy, as across Electron's bridge, which refuses Vue's proxies.
    for (const name of names)
      window.thalweg[name] = (...args) => window.standIn(name, structuredClone(args));
  }, Object.keys(channels));
  const emit = (event) => page.evaluate((sent) => window.hear(sent), event);
  const stopListening = host.listen(emit);
  await page.goto(address);

  return {
    desktop,
    emit,
    close() {
      stopListening();
      host.dispose();
      server.close();
      server.closeAllConnections();
    },
  };
}
