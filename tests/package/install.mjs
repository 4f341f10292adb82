// Installs the package into new projects outside the checkout, as its users would.

import { execFile } from "node:child_process";
import { cp, mkdir, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Without the settings that `npm test`, node:test or a git hook pass down. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|config_local_prefix)|NODE_TEST|GIT_(DIR|INDEX|WORK))/.test(name),
  ),
);

export async function run(folder, command, ...args) {
  return (await promisify(execFile)(command, args, { cwd: folder, env, maxBuffer: 2 ** 26 }))
    .stdout;
}

/** Packs dist/ as it is, and gives the tarball's path and its files. */
export async function pack(folder) {
  const output = await run(
    ROOT,
    "npm",
    "pack",
    "--json",
    "--ignore-scripts",
    "--pack-destination",
    folder,
  );
  const [{ filename, files }] = JSON.parse(output);
  return { tarball: join(folder, filename), files: files.map(({ path }) => path) };
}

/** A repository of the working tree's sources, so that uncommitted changes are tested too. */
export async function gitUrl(folder) {
  const repository = join(folder, "repository");
  const list = (...flags) =>
    run(ROOT, "git", "ls-files", "-z", ...flags).then((text) => text.split("\0"));
  const deleted = await list("--deleted");
  for (const file of await list("--cached", "--others", "--exclude-standard")) {
    if (!deleted.includes(file)) await cp(join(ROOT, file), join(repository, file));
  }
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
  const git = (...args) => run(repository, "git", ...settings.flatMap((s) => ["-c", s]), ...args);
  await git("init", "--quiet");
  await git("add", "--all");
  await git("commit", "--quiet", "--message", "Snapshot");
  return `git+${pathToFileURL(repository)}`;
}

/** A project with the sample application in it, and the package installed from `source`. */
export async function project(folder, source) {
  await mkdir(folder);
  await cp(fileURLToPath(new URL("app", import.meta.url)), folder, { recursive: true });
  await writeFile(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  // The host's own dependencies are borrowed from the checkout, which spares a download.
  for (const name of ["react", "react-dom", "vue"]) {
    await symlink(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");
  }
  return folder;
}
