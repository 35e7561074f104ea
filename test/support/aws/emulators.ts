import { register } from 'node:module'
import { Readable } from 'node:stream'
import dynalite from 'dynalite'

/** fauxqs imports `node:sqlite`, which Node 20 lacks, for a feature that is not used here. */
function stubNodeSqlite() {
  const stub = 'data:text/javascript,export class DatabaseSync {}'
  const hook = `export const resolve = (name, context, next) => next(name === 'node:sqlite' ? '${stub}' : name, context)`
  register(`data:text/javascript,${encodeURIComponent(hook)}`)
}

async function startS3() {
  stubNodeSqlite()
  const { buildApp } = await import('fauxqs')
  const app = buildApp({ logger: false })
  // Its own limit is 11 MB a request, which S3 does not have.
  for (const type of ['application/octet-stream', 'application/json', 'text/plain']) {
    if (app.hasContentTypeParser(type)) app.removeContentTypeParser(type)
  }
  app.removeContentTypeParser('')
  app.addContentTypeParser(/^./, { parseAs: 'buffer', bodyLimit: 2 ** 28 }, (_request, body, done) =>
    done(null, body),
  )
  const url = await app.listen({ host: '127.0.0.1', port: 0 })
  app.server.unref()
  return url
}

/** Calls dynalite's request handler with no socket between, as one transaction makes many calls. */
function startDynalite() {
  const server = dynalite({ createTableMs: 0, deleteTableMs: 0 })
  return (operation, input) =>
    new Promise((resolve) => {
      const request = Object.assign(Readable.from([Buffer.from(JSON.stringify(input))]), {
        method: 'POST',
        url: '/',
        headers: {
          'content-type': 'application/x-amz-json-1.0',
          'x-amz-target': `DynamoDB_20120810.${operation}`,
          'x-amz-date': '20260101T000000Z',
          authorization: 'AWS4-HMAC-SHA256 Credential=test, SignedHeaders=host, Signature=unchecked',
        },
      })
      const response = {
        setHeader() {},
        end: (text) => resolve({ status: response.statusCode, body: JSON.parse(text) }),
      }
      server.emit('request', request, response)
    })
}

let started

/** The emulators of this process, started on first use. */
export function emulators() {
  started ??= startS3().then((s3Url) => ({ s3Url, dynalite: startDynalite() }))
  return started
}
