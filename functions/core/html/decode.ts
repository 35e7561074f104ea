import { isAscii, isUtf8 } from 'node:buffer'
import sniff from 'html-encoding-sniffer'

const FALLBACK = 'windows-1252'

/** UTF-16 by its mark, or without one by the zero byte beside each ASCII character. */
function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const sample = bytes.subarray(0, 1024)
  if (bytes.length % 2 === 1 || !sample.includes(0)) return undefined
  const zerosAt = (parity: number) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length
  const [even, odd] = [zerosAt(0), zerosAt(1)]
  if (Math.abs(even - odd) < sample.length / 16) return undefined
  return odd > even ? 'utf-16le' : 'utf-16be'
}

function declaredEncoding(bytes: Uint8Array): string {
  const start = asLatin1(bytes.subarray(0, 200))
  const inXmlDeclaration = /^<\?xml[^>]*\sencoding=["']([\w.:-]+)["']/.exec(start)?.[1]
  try {
    return new TextDecoder(inXmlDeclaration ?? sniff(bytes, { defaultEncoding: FALLBACK })).encoding
  } catch {
    return FALLBACK
  }
}

/** In bytes read as Latin-1: a run of UTF-8 sequences, or else one byte that belongs to none. */
const NON_ASCII =
  /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)|[\x80-\xff]/g

const asLatin1 = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1')

/** A UTF-8 file into which another program has put a few bytes of its own. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  let balance = 0
  for (const [, sequences] of asLatin1(bytes).matchAll(NON_ASCII)) balance += sequences ? 1 : -1
  return balance >= 0
}

/** Some versions of Node read Windows-1252 as Latin-1 unless they are told to stream. */
const decode = (bytes: Uint8Array, encoding: string) =>
  new TextDecoder(encoding).decode(bytes, { stream: encoding === FALLBACK })

function decodeMixed(bytes: Uint8Array): string {
  return asLatin1(bytes).replace(NON_ASCII, (run, sequences) =>
    decode(Buffer.from(run, 'latin1'), sequences ? 'utf-8' : FALLBACK),
  )
}

/** The encoding of a text file as people save them. The bytes outrank a declaration, which is often stale. */
export function encodingOf(bytes: Uint8Array): string {
  const utf16 = utf16Order(bytes)
  if (utf16) return utf16
  const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf
  // ISO-2022-JP is all ASCII, and switches alphabets with the escape character.
  const mayBeIso2022 = bytes.includes(0x1b) && isAscii(bytes)
  if (hasUtf8Mark || (isUtf8(bytes) && !mayBeIso2022)) return 'utf-8'
  const declared = declaredEncoding(bytes)
  if (declared !== FALLBACK && !declared.startsWith('utf-')) return declared
  return isMostlyUtf8(bytes) ? 'utf-8' : FALLBACK
}

/** The text of a file, without its byte-order mark and with `\n` for each line end. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes)
  const text = encoding === 'utf-8' && !isUtf8(bytes) ? decodeMixed(bytes) : decode(bytes, encoding)
  return text.replace(/\r\n?/g, '\n')
}
