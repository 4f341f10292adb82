import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

/**
 * Serves a folder under `base` on a free local port.
 * `routes` maps a path below `base` to a body or to `(request, response) => void`, and may be
 * changed while serving, as may `headers`. `requests` lists every path asked for.
 */
export async function serve(folder, { base = "/", headers = {}, routes = {} } = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    requests.push(pathname);
    if (!pathname.startsWith(base)) return response.writeHead(404).end();
    const below = posix.normalize(decodeURIComponent(`/${pathname.slice(base.length)}`)).slice(1);
    const path = pathname.endsWith("/") ? `${below}index.html` : below;
    response.setHeader("content-type", TYPES[extname(path)] ?? "application/octet-stream");
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    const route = routes[path];
    if (typeof route === "function") return route(request, response);
    const body = route ?? (await readFile(join(folder, path)).catch(() => undefined));
    return body === undefined ? response.writeHead(404).end() : response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${base}`,
    routes,
    headers,
    requests,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
