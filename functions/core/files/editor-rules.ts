import { assertRole } from '../accounts/roles.ts'
import type { Core } from '../core.ts'
import type { ActivePiece } from '../html/active-content.ts'
import { loadParser } from '../html/load-parser.ts'
import { assertSize } from '../limits.ts'
import type { BlobRef } from '../model.ts'
import { CONTENT_FILE, isContentFile, isSettingsFile, SETTINGS_FILE } from '../names.ts'
import type { Scope } from '../scope.ts'
import { readText } from './bytes.ts'
import { isForDevelopers, mediaTypeOf } from './kinds.ts'

const MOST_CHECKED_BYTES = 10 * 1024 * 1024

export function assertMayTouch(scope: Scope, path: readonly string[]): void {
  if (isForDevelopers(path)) assertRole(scope.role, 'developer', `work on ${path.join('/')}`, 'path')
  const name = path.at(-1) ?? ''
  if (isContentFile(name) || isSettingsFile(name)) {
    assertRole(scope.role, 'developer', `treat ${CONTENT_FILE} or ${SETTINGS_FILE} as a file`, 'path')
  }
}

async function activePiecesInFile(core: Core, name: string, blob: BlobRef): Promise<ActivePiece[]> {
  const type = mediaTypeOf(name) ?? ''
  if (/(java|ecma)script|wasm|node$/.test(type)) {
    return [{ description: `the script file ${name}`, fingerprint: blob.hash }]
  }
  if (!/^text\/html$|[/+]xml$/.test(type) || blob.size === 0) return []
  assertSize(blob.size, MOST_CHECKED_BYTES, "An editor's SVG, HTML or XML file", 'file')
  const text = await readText(core, blob)
  const { activePiecesInHtml, activePiecesInXml } = await loadParser()
  return type === 'text/html' ? activePiecesInHtml(text) : activePiecesInXml(text)
}

/** The active-content rule, for a file that an editor puts under `name` in place of `old`. */
export async function assertMayStore(
  scope: Scope,
  name: string,
  blob: BlobRef,
  old?: BlobRef,
): Promise<void> {
  if (scope.role !== 'editor') return
  const after = await activePiecesInFile(scope.core, name, blob)
  if (after.length === 0) return
  const { assertNothingActiveAdded } = await loadParser()
  assertNothingActiveAdded(old ? await activePiecesInFile(scope.core, name, old) : [], after, 'file')
}
