import type { Core } from '../core/core.ts'
import { blobKeys } from '../core/keys.ts'
import { isName } from '../core/names.ts'
import { PUBLIC_CACHING } from '../core/nav/publish-index.ts'
import { noSuchContainer } from '../core/scope.ts'
import type { HttpContext } from '../http/connection.ts'
import { clientHas } from '../http/etags.ts'

/** Locally, this does what S3 and CloudFront do on AWS: it serves the published index as it is. */
export async function serveIndex(c: HttpContext, core: Core, container: string): Promise<Response> {
  const index = isName(container) ? await core.nav.get(blobKeys.index(container)) : undefined
  if (!index) throw noSuchContainer(container)
  const headers = { ETag: `"${index.version}"`, 'Cache-Control': PUBLIC_CACHING }
  if (clientHas(c, headers.ETag)) return new Response(null, { status: 304, headers })
  return new Response(index.bytes, { headers: { ...headers, 'Content-Type': 'application/json' } })
}
