import { attachUpload } from '../core/files/direct-upload.ts'
import { type PutOptions, type PutResult, putFile } from '../core/files/put-file.ts'
import type { Scope } from '../core/scope.ts'
import type { HttpContext } from './connection.ts'
import { TICKET_HEADER } from './header-names.ts'
import { announcedLength, chunksOfBody } from './request-body.ts'

/** Saves the file of a PUT: its body, or the direct upload whose ticket it brings. */
export function receiveFile(
  c: HttpContext,
  scope: Scope,
  path: readonly string[],
  options: PutOptions,
): Promise<PutResult> {
  const ticket = c.req.header(TICKET_HEADER)
  if (ticket) return attachUpload(scope, path, ticket, options)
  const sha1 = /\bsha1:([0-9a-f]{40})/.exec(c.req.header('oc-checksum')?.toLowerCase() ?? '')?.[1]
  return putFile(scope, path, chunksOfBody(c), { ...options, size: announcedLength(c), sha1 })
}
