// Builds dist/: the command, the construct, the admin page, and a self-contained bundle for each Lambda function.
import { exec } from 'node:child_process'
import { cpSync, rmSync, writeFileSync } from 'node:fs'
import { promisify } from 'node:util'
import react from '@vitejs/plugin-react'
import { build } from 'esbuild'
import { build as buildWithVite } from 'vite'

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

function buildAdminPage() {
  return buildWithVite({
    root: 'web',
    configFile: false,
    logLevel: 'warn',
    plugins: [react()],
    // The page's policy allows no inline script or data: font, so everything stays a file.
    build: { outDir: '../dist/web', emptyOutDir: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 1000 },
  })
}

// A test runner sets this to `test`, which would give React's development build.
process.env.NODE_ENV = 'production'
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
  buildAdminPage(),
  promisify(exec)('npx tsc -p tsconfig.types.json'),
])
writeFileSync('dist/index.js', '// The package exports only types from here.\nexport {}\n')
cpSync('dist/web', 'dist/functions/setup/admin', { recursive: true })
