import { getRequestListener, type HttpBindings } from '@hono/node-server'
import type { Hono } from 'hono'
import { createApi } from '../../functions/api/app.ts'
import { type Core, type CoreOptions, createCore } from '../../functions/core/core.ts'
import { type FirstStart, install } from '../../functions/core/installation.ts'
import type { HttpEnv } from '../../functions/http/connection.ts'
import type { Report } from '../../functions/http/failures.ts'
import { LocalIndexer } from '../../functions/indexer/local-indexer.ts'
import { createSite } from '../../functions/site/app.ts'
import type { Store } from '../../functions/storage/store.ts'
import { createWebdav } from '../../functions/webdav/app.ts'
import { type Listening, listen } from '../listen.ts'
import { logged } from '../request-log.ts'

const DOORS = ['admin', 'site', 'webdav'] as const
type Door = (typeof DOORS)[number]

export interface ServerOptions extends FirstStart, Omit<CoreOptions, 'onPagesChanged'> {
  host: string
  /** The admin page's; the others follow it. With 0 the system picks each. */
  port: number
  log?: (line: string) => void
  report: Report
  /** Called once the first admin exists, before any request is answered. */
  onInstalled?: () => void
}

export interface RunningServer {
  core: Core
  indexer: LocalIndexer
  urls: Record<Door, string>
  close(): Promise<void>
}

/** Runs the front doors and the indexer in this process. Requests wait until the store is ready. */
export async function startServer(store: Store, options: ServerOptions): Promise<RunningServer> {
  const { host, port, log, report } = options
  const core: Core = createCore(store, {
    ...options,
    onPagesChanged: (container) => indexer.signal(container),
  })
  const indexer = new LocalIndexer(core, report)
  const urls = { admin: '', site: '', webdav: '' }
  const apps: Record<Door, Hono<HttpEnv>> = {
    admin: createApi(core, { report }),
    site: createSite(core, { report }),
    webdav: createWebdav(core, { report }),
  }

  let open = () => {}
  let opening: Promise<void> | undefined = new Promise((resolve) => {
    open = resolve
  })
  const listenerFor = (door: Door) =>
    getRequestListener(async (request, bindings) => {
      if (opening) await opening
      const { url = '', socket } = (bindings as HttpBindings).incoming
      const rawPath = url.replace(/^https?:\/\/[^/]*|\?.*$/g, '')
      return apps[door].fetch(request, { rawPath, address: socket.remoteAddress })
    })

  const listening: Listening[] = []
  const close = async () => {
    await Promise.all(listening.map((one) => one.close()))
    await indexer.stop()
  }
  try {
    // Ports come first: one that is in use must not cost the only showing of a generated password.
    for (const [offset, door] of DOORS.entries()) {
      const listener = log ? logged(door, log, listenerFor(door)) : listenerFor(door)
      const one = await listen(host, port && port + offset, listener)
      listening.push(one)
      urls[door] = one.url
    }
    if (await install(core, options)) options.onInstalled?.()
    await indexer.catchUp()
  } catch (error) {
    await close()
    throw error
  }
  opening = undefined
  open()
  return { core, indexer, urls, close }
}
