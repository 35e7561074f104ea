import type { HttpContext } from './connection.ts'

/**
 * The ETags in an `If-Match` or `If-None-Match` header, without any `W/`. Ours are all strong, but
 * a CDN weakens them when it compresses. Quotes that a shell ate are put back.
 */
export function etagsIn(header: string | undefined): string[] | undefined {
  return header?.split(',').map((tag) => {
    const bare = tag.trim().replace(/^W\//, '')
    return bare === '*' || bare.startsWith('"') ? bare : `"${bare}"`
  })
}

export const ifMatchOf = (c: HttpContext): string[] | undefined => etagsIn(c.req.header('if-match'))

/** Whether `If-None-Match` names this version. */
export function clientHas(c: HttpContext, etag: string): boolean {
  const tags = etagsIn(c.req.header('if-none-match'))
  return tags !== undefined && (tags.includes('*') || tags.includes(etag))
}
