// Builds dist/: the command, and a self-contained bundle for each Lambda function.
import { cpSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

const FUNCTIONS = ['api', 'webdav', 'site', 'indexer', 'setup']

/** @type {import('esbuild').BuildOptions} */
const common = { bundle: true, splitting: true, format: 'esm', platform: 'node', logLevel: 'warning' }

/** @param {string} name */
async function buildFunction(name) {
  const outdir = `dist/functions/${name}`
  await build({
    ...common,
    entryPoints: { index: `functions/${name}/lambda.ts` },
    outdir,
    target: 'node20',
    minify: true,
    sourcemap: 'linked',
    sourcesContent: false,
    // The packages' ES modules shake down to much less than their CommonJS builds.
    mainFields: ['module', 'main'],
    banner: {
      js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
    },
  })
  writeFileSync(`${outdir}/package.json`, '{ "type": "module" }\n')
}

rmSync('dist', { recursive: true, force: true })
await Promise.all([
  build({
    ...common,
    entryPoints: ['cli/main.ts'],
    outdir: 'dist/cli',
    target: 'node20',
    packages: 'external',
  }),
  build({
    ...common,
    entryPoints: ['infra/index.ts', 'infra/app.ts'],
    outdir: 'dist/infra',
    target: 'node20',
    packages: 'external',
  }),
  ...FUNCTIONS.map(buildFunction),
])
cpSync('web', 'dist/functions/setup/admin', { recursive: true })
