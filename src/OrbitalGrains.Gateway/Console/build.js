// Bundles the console into the folder that the first argument names.
import { cp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { argv } from "node:process";
import { build } from "esbuild";

if (!argv[2]) {
  throw new Error("Name the folder to build into. The .NET build of the gateway does.");
}

const outdir = resolve(argv[2]);
await rm(outdir, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { console: "src/main.tsx" },
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2023",
  legalComments: "none",
  loader: { ".woff2": "file" },
  assetNames: "[name]",
  metafile: true,
  outdir,
});
await writeFile(join(outdir, "licenses.txt"), await licensesOf(Object.keys(metafile.inputs)));
await cp("static", outdir, { recursive: true });

/** The bundle holds copies of these libraries, so their notices go with it. */
async function licensesOf(inputs) {
  const folders = new Set(inputs.map((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]).filter(Boolean));
  const notices = [...folders].sort().map(async (folder) => {
    const { name, version, license } = JSON.parse(await readFile(join(folder, "package.json"), "utf8"));
    const file = (await readdir(folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version}\n\n${file ? await readFile(join(folder, file), "utf8") : license}`;
  });
  return (await Promise.all(notices)).join(`\n${"-".repeat(80)}\n`);
}
