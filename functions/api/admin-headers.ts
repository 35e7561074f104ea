/**
 * The admin page runs only its own script files, and talks only to its own origin and, for large
 * files, to the bucket. Inline styles are allowed because page content and the editors have them.
 */
export function adminPolicy(bucketOrigin = ''): string {
  const own = `'self' ${bucketOrigin}`.trim()
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self'",
    `img-src ${own} data: blob:`,
    `media-src ${own}`,
    `connect-src ${own}`,
    "base-uri 'self'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ')
}

/** Built files have their hash in their name, except the one page that names them. */
export const cachingOfAdminFile = (path: string): string =>
  path.startsWith('assets/') ? 'public, max-age=31536000, immutable' : 'no-cache'
