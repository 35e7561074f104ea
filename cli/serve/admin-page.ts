import { readFile } from 'node:fs/promises'
import { Hono } from 'hono'
import { adminPolicy, cachingOfAdminFile } from '../../functions/api/admin-headers.ts'
import type { HttpEnv } from '../../functions/http/connection.ts'
import { contentTypeOf } from '../../functions/http/send-file.ts'
import { inPackage } from '../../functions/package-files.ts'

/** Does for the API what the admin distribution does on AWS: puts the admin page beside it. */
export function withAdminPage(api: Hono<HttpEnv>): Hono<HttpEnv> {
  const app = new Hono<HttpEnv>()
  app.all('/api/*', (c) => api.fetch(c.req.raw, c.env))
  app.get('*', async (c) => {
    const path = c.req.path.startsWith('/assets/')
      ? /^\/(assets\/\w[\w.-]*)$/.exec(c.req.path)?.[1]
      : 'index.html'
    const bytes = path && (await readFile(inPackage('dist', 'web', path)).catch(() => undefined))
    if (!path || !bytes) return c.notFound()
    return c.body(bytes, 200, {
      'Content-Type': contentTypeOf(path),
      'Cache-Control': cachingOfAdminFile(path),
      'Content-Security-Policy': adminPolicy(),
      'X-Content-Type-Options': 'nosniff',
    })
  })
  return app
}
