import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const folder = join(import.meta.dirname, '../fixtures/fragments')

/** Model-written samples of the markup that developers put in pages, as `[name, html]`. */
export const FRAGMENTS = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')])
