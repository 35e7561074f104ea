import { decodeText, encodingOf } from '../../functions/core/html/decode.ts'
import { asWritten } from '../../functions/core/html/xhtml.ts'
import { LIMITS } from '../../functions/core/limits.ts'
import { agreed, mergeHtml, mergeLines, type Part } from '../../functions/core/merge/merge-text.ts'
import { isContentFile } from '../../functions/core/names.ts'
import type { SyncFile } from './snapshot.ts'

export type ReadBytes = (file: SyncFile) => Promise<Uint8Array>

export type Side = 'local' | 'server'

/** A merged file keeps the line ends and the byte-order mark of the developer's copy. */
function encodedLike(original: Uint8Array, text: string): Uint8Array {
  const encoding = encodingOf(original)
  const asItIs = new TextDecoder(encoding, { ignoreBOM: true }).decode(original)
  const lines = asItIs.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text
  if (!encoding.startsWith('utf-16'))
    return Buffer.from(asItIs.startsWith('\ufeff') ? `\ufeff${lines}` : lines)
  const bytes = Buffer.from(`\ufeff${lines}`, 'utf16le')
  return encoding === 'utf-16be' ? bytes.swap16() : bytes
}

const settled = (parts: Part[], prefer: Side) =>
  parts
    .map((part) => (typeof part === 'string' ? part : part[prefer === 'local' ? 'mine' : 'theirs']))
    .join('')

/** The bytes of two edits of one text together, or `undefined` if they overlap and no side is preferred. */
export async function mergeFile(
  files: Record<'base' | Side, SyncFile>,
  read: ReadBytes,
  prefer?: Side,
): Promise<Uint8Array | undefined> {
  if (Object.values(files).some(({ size }) => size > LIMITS.contentBytes)) return undefined
  const [baseBytes, localBytes, serverBytes] = await Promise.all([
    read(files.base).catch(() => undefined),
    read(files.local),
    read(files.server),
  ])
  if (!baseBytes) return undefined
  const [base, local, server] = [decodeText(baseBytes), decodeText(localBytes), decodeText(serverBytes)]
  if ([base, local, server].some((text) => text.includes('\0'))) return undefined

  let parts = mergeLines(base, local, server)
  if (agreed(parts) === undefined && isContentFile(files.local.name)) {
    // An editor's save lays the whole page out anew, so compare all three in that layout.
    const laidOut = (text: string) => `${asWritten(text)}\n`
    parts = mergeHtml(laidOut(base), laidOut(local), laidOut(server))
  }
  const text = agreed(parts) ?? (prefer && settled(parts, prefer))
  return text === undefined ? undefined : encodedLike(localBytes, text)
}
