import * as z from 'zod'
import { Role } from './accounts.ts'

export const ContainerChanges = z.strictObject({
  title: z.string().optional(),
  hosts: z.array(z.string()).optional().describe('The host names under which its site is served.'),
})

export const NewContainer = ContainerChanges.extend({ name: z.string() })

export const Container = z
  .object({
    name: z.string(),
    title: z.string(),
    hosts: z.array(z.string()),
    role: Role.describe("The caller's."),
  })
  .meta({ id: 'Container' })
export type Container = z.infer<typeof Container>
