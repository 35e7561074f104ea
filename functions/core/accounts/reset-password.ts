import type { Core } from '../core.ts'
import { generatePassword } from './passwords.ts'
import { SYSTEM } from './roles.ts'
import { ANYWHERE, forgetFailures } from './throttle.ts'
import { updateUser } from './users.ts'

/** For whoever runs the installation and so needs no login: gives a user a new, generated password. */
export async function resetPassword(core: Core, name: string): Promise<string> {
  const password = generatePassword()
  const user = await updateUser(core, SYSTEM, name, { password })
  await forgetFailures(core, user.name, ANYWHERE)
  return password
}
