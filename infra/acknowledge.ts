import { Validations } from 'aws-cdk-lib'
import type { IConstruct } from 'constructs'

/** Records why a cdk-nag AWS Solutions rule does not apply to a construct. It works without cdk-nag installed. */
export function acknowledge(construct: IConstruct, reasons: Record<string, string>): void {
  for (const [rule, reason] of Object.entries(reasons)) {
    Validations.of(construct).acknowledge({ id: `AwsSolutions-${rule}`, reason })
  }
}
