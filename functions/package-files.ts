import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

/** A path in the Pagebough package, wherever it is installed and whether this runs from source or from `dist`. */
export function inPackage(...parts: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve('pagebough/package.json')), ...parts)
}
