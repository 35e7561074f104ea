import { Hono } from 'hono'
import { cors } from 'hono/cors'
import type { Core } from '../core/core.ts'
import type { HttpEnv } from '../http/connection.ts'
import { problemResponse, type Report, toFailure } from '../http/failures.ts'
import { serveIndex } from './nav-route.ts'

/** The public routes. None needs a login, and none writes. */
export function createSite(core: Core, { report }: { report: Report }): Hono<HttpEnv> {
  const app = new Hono<HttpEnv>()
  app.use('/_nav/*', cors({ allowMethods: ['GET', 'HEAD'], exposeHeaders: ['ETag'] }))
  app.get('/_nav/:file{[^/]+\\.json}', (c) =>
    serveIndex(c, core, c.req.param('file').slice(0, -'.json'.length)),
  )
  app.notFound(() => problemResponse({ status: 404, detail: 'There is nothing at this address.' }))
  app.onError((error) => problemResponse(toFailure(error, report)))
  return app
}
