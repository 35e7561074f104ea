import { Duration, Stack } from 'aws-cdk-lib'
import { Alarm, ComparisonOperator, type IMetric, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch'
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions'
import {
  type ApplicationLoadBalancer,
  HttpCodeElb,
  HttpCodeTarget,
} from 'aws-cdk-lib/aws-elasticloadbalancingv2'
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam'
import type { IFunction } from 'aws-cdk-lib/aws-lambda'
import { Topic } from 'aws-cdk-lib/aws-sns'
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions'
import type { IQueue } from 'aws-cdk-lib/aws-sqs'
import { Construct } from 'constructs'
import type { Gateway } from './gateway.ts'

export interface AlarmsProps {
  gateways: Record<string, Gateway>
  balancer: ApplicationLoadBalancer | undefined
  indexer: IFunction
  failures: IQueue
  email: string | undefined
}

export class Alarms extends Construct {
  readonly topic = new Topic(this, 'Topic', { enforceSSL: true })

  constructor(scope: Construct, id: string, { gateways, balancer, indexer, failures, email }: AlarmsProps) {
    super(scope, id)
    if (email) this.topic.addSubscription(new EmailSubscription(email))
    // Enforcing TLS gives the topic a policy, which replaces the default one that let alarms publish.
    this.topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
        actions: ['sns:Publish'],
        resources: [this.topic.topicArn],
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      }),
    )

    // A front door answers its own failures with a 5xx, so Lambda's count of errors would miss them.
    for (const [name, { api }] of Object.entries(gateways)) {
      this.#above(
        `${name}Errors`,
        api.metricServerError(),
        0,
        `The ${name} function answered with a 5xx. Look at its log.`,
      )
    }
    if (balancer) {
      const timeouts = balancer.metrics.httpCodeElb(HttpCodeElb.ELB_5XX_COUNT)
      this.#above(
        'LoadBalancerFailures',
        timeouts,
        0,
        'The WebDAV function timed out, or its answer was too large.',
      )
      const errors = balancer.metrics.httpCodeTarget(HttpCodeTarget.TARGET_5XX_COUNT)
      this.#above(
        'LoadBalancerErrors',
        errors,
        0,
        'The WebDAV function answered with a 5xx. Look at its log.',
      )
    }
    this.#above(
      'IndexerErrors',
      indexer.metricErrors(),
      0,
      'The indexer crashed or timed out. Look at its log.',
    )
    const lag = indexer.metric('IteratorAge', { statistic: 'Maximum' })
    this.#above(
      'IndexerLag',
      lag,
      Duration.minutes(1).toMilliseconds(),
      'The nav index is over a minute behind.',
    )
    const waiting = failures.metricApproximateNumberOfMessagesVisible()
    this.#above(
      'IndexerGaveUp',
      waiting,
      0,
      'The indexer gave up on a change. Force a reindex, and purge the queue.',
    )
  }

  #above(id: string, metric: IMetric, threshold: number, alarmDescription: string): void {
    new Alarm(this, id, {
      metric,
      threshold,
      alarmDescription,
      comparisonOperator: ComparisonOperator.GREATER_THAN_THRESHOLD,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    }).addAlarmAction(new SnsAction(this.topic))
  }
}
