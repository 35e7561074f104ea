/**
 * CloudFront and API Gateway pass only the standard methods, so `pagebough dav` carries each WebDAV
 * request, and its answer, inside a POST: one line of JSON, and then the bytes of the body.
 */
export const TUNNEL_PATH = '/_tunnel'
export const ENVELOPE_TYPE = 'application/octet-stream'

export interface RequestHead {
  method: string
  /** As the client sent it. */
  path: string
  headers: Record<string, string>
}

export interface ResponseHead {
  status: number
  headers: Record<string, string>
  gzipped?: boolean
  /** Where the body is, when it is too large to follow. */
  bodyAt?: string
}

export const seal = (head: RequestHead | ResponseHead, body: Uint8Array = new Uint8Array()): Buffer =>
  Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), body])

/** Throws a `SyntaxError` for anything that is not an envelope. */
export function unseal<Head>(envelope: Buffer): { head: Head; body: Buffer } {
  const end = envelope.indexOf('\n')
  return {
    head: JSON.parse(envelope.toString('utf8', 0, Math.max(0, end))),
    body: envelope.subarray(end + 1),
  }
}
