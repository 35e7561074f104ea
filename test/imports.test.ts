import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, test } from 'vitest'

const DOORS = 'functions/(api|webdav|site)/'
const LAMBDA_ENTRIES = 'functions/\\w+/lambda\\.ts'

/** What is imported, and who may import it. The first row that matches decides. */
const RULES = [
  [
    'functions/storage/aws/',
    ['functions/storage/aws/', 'functions/lambda/', LAMBDA_ENTRIES, 'cli/open-store'],
  ],
  ['functions/storage/embedded/', ['functions/storage/embedded/', 'cli/open-store']],
  ['functions/storage/', ['functions/(storage|core|http|setup)/', 'cli/']],
  ['functions/core/', ['functions/(?!storage)', 'cli/', 'infra/', 'web/']],
  ['functions/http/header-names', ['functions/(?!storage|core)', 'cli/', 'infra/', 'web/']],
  ['functions/http/', ['functions/(?!storage|core)', 'cli/']],
  ['functions/lambda/', ['functions/lambda/', LAMBDA_ENTRIES]],
  ['functions/api/schemas/', ['functions/api/', 'cli/', 'web/']],
  ['functions/api/admin-headers', ['functions/(api|setup)/', 'cli/', 'infra/']],
  ['functions/api/', ['functions/api/', 'cli/']],
  ['functions/webdav/envelope', ['functions/webdav/', 'cli/', 'infra/']],
  ['functions/webdav/', ['functions/webdav/', 'cli/']],
  ['functions/site/', ['functions/site/', 'cli/']],
  ['functions/indexer/', ['functions/indexer/', 'cli/']],
  ['functions/setup/', ['functions/setup/']],
  ['cli/', ['cli/']],
  ['infra/', ['infra/']],
  ['web/', ['web/']],
  ['test/', []],
  ['@aws-sdk/', ['functions/storage/aws/', 'functions/setup/lambda']],
  ['aws-lambda|@aws-lambda', ['functions/(lambda|indexer|setup)/']],
  ['aws-cdk-lib|constructs|cdk-nag', ['infra/']],
  ['libsql', ['functions/storage/embedded/']],
  ['hono|@hono|node:http', [DOORS, 'functions/(http|lambda)/', 'cli/']],
  ['node:fs', ['functions/storage/embedded/', 'functions/setup/', 'cli/', 'infra/']],
].map(([what, who]) => [new RegExp(`^(${what})`), who.map((one) => new RegExp(`^${one}`))])

function isAllowed(file, imported) {
  const rule = RULES.find(([what]) => what.test(imported))
  return !rule || rule[1].some((who) => who.test(file))
}

const importsOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:\bfrom |\bimport ?\(?)'([^'\n]+)'/g)].map(([, target]) =>
    target.startsWith('.') ? posix.join(posix.dirname(file), target) : target,
  )

const IMPORTS = ['functions', 'cli', 'infra', 'web']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => posix.join(folder, name)))
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) => importsOf(file).map((imported) => [file, imported]))

test('imports run one way: front doors, core, storage ports', () => {
  expect(IMPORTS).toContainEqual(['functions/core/html/load-parser.ts', 'functions/core/html/parser.ts'])
  expect(IMPORTS).toContainEqual(['functions/api/app.ts', 'hono'])
  expect(IMPORTS.filter(([file, imported]) => !isAllowed(file, imported))).toEqual([])
})

test.each([
  ['functions/core/pages/move.ts', 'functions/http/failures.ts'],
  ['functions/core/pages/move.ts', 'functions/storage/aws/dynamo-table.ts'],
  ['functions/core/pages/move.ts', '@aws-sdk/client-s3'],
  ['functions/core/pages/move.ts', 'hono'],
  ['functions/storage/table.ts', 'functions/core/model.ts'],
  ['functions/webdav/app.ts', 'functions/api/app.ts'],
  ['functions/webdav/app.ts', 'functions/storage/table.ts'],
  ['web/main.tsx', 'cli/main.ts'],
])('%s may not import %s', (file, imported) => {
  expect(isAllowed(file, imported)).toBe(false)
})
