import { once } from "node:events";
import http from "node:http";
import { encode as encodePng } from "fast-png";
import { Transformer } from "../../../app/io/crs/transform.ts";
import { UTM } from "./map.ts";

/** Serves tiles that are green west of the meridian through a point, and yellow east of it. `asked` has each request's headers. */
export async function serveTiles(through) {
  const [edge] = new Transformer(UTM, "EPSG:3857").point(...through);
  const asked = [];
  const server = http.createServer(({ url, headers }, response) => {
    const [z, x] = url.split("/").slice(1).map(Number);
    asked.push(headers);
    const isWest = (column) =>
      ((x + (column + 0.5) / 256) / 2 ** z - 0.5) * 2 * Math.PI * 6378137 < edge;
    const pixels = new Uint8Array(4 * 256 * 256).map(
      (_, i) => [isWest((i >> 2) % 256) ? 0 : 255, 200, 0, 255][i % 4],
    );
    response
      .writeHead(200, { "Access-Control-Allow-Origin": "*" })
      .end(encodePng({ data: pixels, width: 256, height: 256 }));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return { asked, address: `http://127.0.0.1:${server.address().port}/{z}/{x}/{y}` };
}
