import * as z from 'zod'
import { readFormat } from '../../core/format.ts'
import { HttpError } from '../../http/failures.ts'
import { type Endpoint, forAnyone } from '../endpoint.ts'

export const installationRoutes = (): Endpoint[] => [
  forAnyone(
    {
      method: 'get',
      path: '/health',
      summary: 'Check that it is ready',
      result: z.object({ status: z.literal('ok') }),
    },
    async ({ core }) => {
      if (!(await readFormat(core.table))) throw new HttpError(503, 'Pagebough is still being set up.')
      return { status: 'ok' as const }
    },
  ),
]
