# Alerts for a Poolshift gateway. They count pumps; the gateway's page and state/alerts name them.
# After an edit: promtool test rules rules.test.yml
groups:
  - name: poolshift-gateway
    rules:
      - alert: PoolshiftDown
        expr: up{job="poolshift"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The gateway does not answer. Pumps stop as their leases end.

      - alert: PoolshiftStalled
        expr: poolshift_state_age_seconds > 60
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The control loop has stopped making steps. Restart the gateway.

      - alert: PoolshiftCannotCommand
        expr: poolshift_alerts{kind=~"broker|second-gateway"} > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No MQTT command goes out: see the gateway's {{ $labels.kind }} alert."

      - alert: PoolshiftNeedsAttention
        expr: poolshift_alerts{kind=~"temperature|store|clock|planner|fleet-file|forecast|no-forecast|generation"} > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The gateway has an open {{ $labels.kind }} alert."

      - alert: PoolshiftForecastOld
        expr: poolshift_forecast_age_seconds > 36 * 3600
        labels: {severity: warning}
        annotations:
          summary: No good forecast has come for 36 hours.

      - alert: PoolshiftPlanningSlow
        expr: rate(poolshift_planning_seconds_sum[1h]) / rate(poolshift_planning_seconds_count[1h]) > 10
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A plan takes more than 10 seconds on average.

      - alert: PoolshiftLosingReports
        expr: increase(poolshift_dropped_events_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: Reports come faster than the control loop takes them.

      - alert: PoolshiftRefusingMessages
        expr: rate(poolshift_refused_messages_total[10m]) * 60 > 0.5
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Bad messages keep coming via {{ $labels.via }}. The log says from where."

  - name: poolshift-fleet
    rules:
      - alert: PoolshiftDryRun
        expr: poolshift_alerts{kind="dry-run"} > 0
        labels: {severity: critical}
        annotations:
          summary: "Pumps stopped as running dry: {{ $value }}. Each stays off until it is set to auto."

      - alert: PoolshiftLeftRunning
        expr: poolshift_alerts{kind="left-running"} > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Pumps that left the fleet and may still be running: {{ $value }}."

      - alert: PoolshiftPumpFault
        expr: poolshift_alerts{kind=~"no-power|not-obeying|bad-report"} > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Pumps with a {{ $labels.kind }} alert: {{ $value }}."

      - alert: PoolshiftPoolsAtRisk
        expr: poolshift_pumps_at_risk > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Pools that will not get their hours today: {{ $value }}."

      - alert: PoolshiftPumpsOffline
        expr: sum without (state) (poolshift_pumps{state="offline"}) / sum without (state) (poolshift_pumps) > 0.1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of the pumps are out of reach."

      # Against the plan, since a target can be out of any fleet's reach. The 2 kW excuse one pump of a small fleet.
      # While a limit holds pumps back, the load follows the limit, and the two rules below watch it.
      - alert: PoolshiftOffPlan
        expr: abs(poolshift_load_kw - poolshift_planned_kw) > 0.2 * poolshift_planned_kw + 2 unless ignoring (reason) poolshift_pumps_by_reason{reason="limit"} > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: The load is far from the plan.

      # Overrides, frost and opt-outs outrank a limit, and pumps that are out of reach cannot obey it.
      - alert: PoolshiftOverLimit
        expr: poolshift_load_kw > 1.05 * poolshift_limit_kw + 0.1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The load is above the operator's limit.

      - alert: PoolshiftGroupOverLimit
        expr: poolshift_group_load_kw > 1.05 * poolshift_group_limit_kw + 0.1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "The load of {{ $labels.group }} is above its limit."

      - alert: PoolshiftManyRetries
        expr: increase(poolshift_retries_total[1h]) > 0.5 * increase(poolshift_commands_total[1h]) + 10
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Many commands have to be sent again. Check the network and the broker's queue.

      - alert: PoolshiftSlowConfirmations
        expr: histogram_quantile(0.95, rate(poolshift_confirmation_delay_seconds_bucket[1h])) > 5
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: More than one command in twenty takes over 5 seconds to be confirmed.
