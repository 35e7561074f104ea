import type { RequestListener } from 'node:http'

function readable(url: string): string {
  try {
    // Control characters stay encoded, so that a request cannot write to the terminal.
    return decodeURI(url).replace(/\p{C}/gu, encodeURIComponent)
  } catch {
    return url
  }
}

/** Wraps a listener so that each request gives one line. */
export function logged(
  door: string,
  log: (line: string) => void,
  listener: RequestListener,
): RequestListener {
  return (request, response) => {
    const started = performance.now()
    response.once('close', () => {
      const time = new Date().toTimeString().slice(0, 8)
      const status = response.headersSent ? response.statusCode : '---'
      const took = `${Math.round(performance.now() - started)} ms`
      log(`${time} ${door.padEnd(6)} ${status} ${request.method} ${readable(request.url ?? '')} ${took}`)
    })
    listener(request, response)
  }
}

export const printLine = (line: string): void => void process.stdout.write(`${line}\n`)
