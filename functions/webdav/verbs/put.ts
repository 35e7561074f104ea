import { type PutOptions, type PutResult, putFile } from '../../core/files/put-file.ts'
import { etagOfFile } from '../../core/files/slot.ts'
import { Refusal } from '../../core/refusal.ts'
import { rawPathOf } from '../../http/connection.ts'
import { HttpError } from '../../http/failures.ts'
import { announcedLength, chunksOfBody } from '../../http/request-body.ts'
import { preconditionOf } from '../conditions.ts'
import type { DavRequest, Verb } from '../request.ts'
import { allowingAllBut } from './options.ts'

/** Seconds since the epoch, as sync clients give a file's time. */
export const timeFromSeconds = (text = ''): number | undefined =>
  /^\d{1,11}(\.\d+)?$/.test(text) ? Math.round(Number(text) * 1000) : undefined

function refuseFolder(): never {
  throw new HttpError(405, 'PUT writes a file, and this is the path of a folder.', allowingAllBut('PUT'))
}

function optionsOf(request: DavRequest): PutOptions {
  const { c, path } = request
  if (path.length === 0 || rawPathOf(c).endsWith('/')) refuseFolder()
  // Ignoring this would replace the file with the part (RFC 9110, 14.5).
  if (c.req.header('content-range')) throw new Refusal('malformed', 'PUT cannot write part of a file.')
  return {
    modified: timeFromSeconds(c.req.header('x-oc-mtime')),
    precondition: (slot) => (slot.folder ? refuseFolder() : preconditionOf(request)(slot)),
  }
}

function answer({ file, created }: PutResult, { modified }: PutOptions): Response {
  const headers = { ETag: etagOfFile(file), ...(modified !== undefined && { 'X-OC-Mtime': 'accepted' }) }
  return new Response(null, { status: created ? 201 : 204, headers })
}

export const put: Verb = async (request) => {
  const { c, scope, path } = request
  const options = optionsOf(request)
  const sha1 = /\bsha1:([0-9a-f]{40})/.exec(c.req.header('oc-checksum')?.toLowerCase() ?? '')?.[1]
  return answer(
    await putFile(scope, path, chunksOfBody(c), { ...options, size: announcedLength(c), sha1 }),
    options,
  )
}
