# Each rule fires when it should, and not for the nearest harmless case. Run: promtool test rules rules.test.yml
rule_files: [rules.yml]
evaluation_interval: 1m

tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="poolshift"}', values: 1 0 1 0x5}
      - {series: 'up{job="other"}', values: 0x8}
    alert_rule_test:
      - {alertname: PoolshiftDown, eval_time: 4m}
      - alertname: PoolshiftDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: poolshift}
            exp_annotations:
              summary: "The gateway does not answer. Pumps stop as their leases end."

  - interval: 1m
    input_series:
      - {series: 'poolshift_state_age_seconds', values: NaN 2x3 62+60x3}
    alert_rule_test:
      - {alertname: PoolshiftStalled, eval_time: 4m}
      - alertname: PoolshiftStalled
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "The control loop has stopped making steps. Restart the gateway."

  - interval: 1m
    input_series:
      - {series: 'poolshift_alerts{kind="broker"}', values: 0 1 0 1x5}
      - {series: 'poolshift_alerts{kind="offline"}', values: 3x8}
    alert_rule_test:
      - {alertname: PoolshiftCannotCommand, eval_time: 4m}
      - alertname: PoolshiftCannotCommand
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, kind: broker}
            exp_annotations:
              summary: "No MQTT command goes out: see the gateway's broker alert."

  - interval: 1m
    input_series:
      - {series: 'poolshift_alerts{kind="store"}', values: 1x12}
      - {series: 'poolshift_alerts{kind="clock"}', values: 0x12}
    alert_rule_test:
      - {alertname: PoolshiftNeedsAttention, eval_time: 9m}
      - alertname: PoolshiftNeedsAttention
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, kind: store}
            exp_annotations:
              summary: "The gateway has an open store alert."

  - interval: 1m
    input_series:
      - {series: 'poolshift_alerts{kind="generation"}', values: 1x12}
    alert_rule_test:
      - {alertname: PoolshiftNeedsAttention, eval_time: 9m}
      - alertname: PoolshiftNeedsAttention
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, kind: generation}
            exp_annotations:
              summary: "The gateway has an open generation alert."

  - interval: 1m
    input_series:
      - {series: 'poolshift_forecast_age_seconds', values: NaN 90000 130000}
    alert_rule_test:
      - {alertname: PoolshiftForecastOld, eval_time: 1m}
      - alertname: PoolshiftForecastOld
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "No good forecast has come for 36 hours."

  - interval: 1m
    input_series:
      - {series: 'poolshift_planning_seconds_sum', values: 0+9x60 600+30x60}
      - {series: 'poolshift_planning_seconds_count', values: 0+1x121}
    alert_rule_test:
      - {alertname: PoolshiftPlanningSlow, eval_time: 60m}
      - alertname: PoolshiftPlanningSlow
        eval_time: 100m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "A plan takes more than 10 seconds on average."

  - interval: 1m
    input_series:
      - {series: 'poolshift_dropped_events_total', values: 5x20 6}
    alert_rule_test:
      - {alertname: PoolshiftLosingReports, eval_time: 20m}
      - alertname: PoolshiftLosingReports
        eval_time: 21m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Reports come faster than the control loop takes them."

  - interval: 1m
    input_series:
      - {series: 'poolshift_refused_messages_total{via="mqtt"}', values: 0 50x30 50+1x30}
      - {series: 'poolshift_refused_messages_total{via="http"}', values: 0x62}
    alert_rule_test:
      - {alertname: PoolshiftRefusingMessages, eval_time: 20m}
      - alertname: PoolshiftRefusingMessages
        eval_time: 60m
        exp_alerts:
          - exp_labels: {severity: warning, via: mqtt}
            exp_annotations:
              summary: "Bad messages keep coming via mqtt. The log says from where."

  - interval: 1m
    input_series:
      - {series: 'poolshift_alerts{kind="dry-run"}', values: 0 2}
    alert_rule_test:
      - {alertname: PoolshiftDryRun, eval_time: 0m}
      - alertname: PoolshiftDryRun
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: critical, kind: dry-run}
            exp_annotations:
              summary: "Pumps stopped as running dry: 2. Each stays off until it is set to auto."

  - interval: 1m
    input_series:
      - {series: 'poolshift_alerts{kind="no-power"}', values: 3x12}
    alert_rule_test:
      - {alertname: PoolshiftPumpFault, eval_time: 9m}
      - alertname: PoolshiftPumpFault
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, kind: no-power}
            exp_annotations:
              summary: "Pumps with a no-power alert: 3."

  - interval: 1m
    input_series:
      - {series: 'poolshift_alerts{kind="bad-report"}', values: 1x12}
    alert_rule_test:
      - {alertname: PoolshiftPumpFault, eval_time: 9m}
      - alertname: PoolshiftPumpFault
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, kind: bad-report}
            exp_annotations:
              summary: "Pumps with a bad-report alert: 1."

  - interval: 1m
    input_series:
      - {series: 'poolshift_alerts{kind="left-running"}', values: 1x12}
    alert_rule_test:
      - {alertname: PoolshiftLeftRunning, eval_time: 1m}
      - alertname: PoolshiftLeftRunning
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, kind: left-running}
            exp_annotations:
              summary: "Pumps that left the fleet and may still be running: 1."

  - interval: 1m
    input_series:
      - {series: 'poolshift_pumps_at_risk', values: 4x10 0 4x20}
    alert_rule_test:
      - {alertname: PoolshiftPoolsAtRisk, eval_time: 20m}
      - alertname: PoolshiftPoolsAtRisk
        eval_time: 27m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Pools that will not get their hours today: 4."

  - interval: 1m
    input_series:
      - {series: 'poolshift_pumps{state="on"}', values: 50x41}
      - {series: 'poolshift_pumps{state="off"}', values: 40x20 25x20}
      - {series: 'poolshift_pumps{state="offline"}', values: 10x20 25x20}
    alert_rule_test:
      - {alertname: PoolshiftPumpsOffline, eval_time: 20m}
      - alertname: PoolshiftPumpsOffline
        eval_time: 36m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "25% of the pumps are out of reach."

  - interval: 1m
    input_series:
      - {series: 'poolshift_planned_kw', values: 100x81}
      - {series: 'poolshift_load_kw', values: 80x40 70x40}
    alert_rule_test:
      - {alertname: PoolshiftOffPlan, eval_time: 40m}
      - alertname: PoolshiftOffPlan
        eval_time: 71m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "The load is far from the plan."

  # A shed of three hours, which the plan takes an hour to meet. Afterwards the pumps fail to come back.
  - interval: 1m
    input_series:
      - {series: 'poolshift_planned_kw{instance="a"}', values: 100x60 20x119 100x60}
      - {series: 'poolshift_load_kw{instance="a"}', values: 100x0 10x240}
      - {series: 'poolshift_pumps_by_reason{instance="a",reason="limit"}', values: 0x0 90x179 0x60}
      - {series: 'poolshift_pumps_by_reason{instance="a",reason="plan"}', values: 10x241}
      - {series: 'poolshift_pumps_by_reason{instance="b",reason="limit"}', values: 5x241}
    alert_rule_test:
      - {alertname: PoolshiftOffPlan, eval_time: 50m}
      - {alertname: PoolshiftOffPlan, eval_time: 180m}
      - alertname: PoolshiftOffPlan
        eval_time: 212m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: "The load is far from the plan."

  - interval: 1m
    input_series:
      - {series: 'poolshift_group_limit_kw{group="north"}', values: 20x20}
      - {series: 'poolshift_group_load_kw{group="north"}', values: 20.5x8 25x11}
      - {series: 'poolshift_group_limit_kw{group="south"}', values: NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN}
      - {series: 'poolshift_group_load_kw{group="south"}', values: 50x20}
    alert_rule_test:
      - {alertname: PoolshiftGroupOverLimit, eval_time: 9m}
      - alertname: PoolshiftGroupOverLimit
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, group: north}
            exp_annotations:
              summary: "The load of north is above its limit."

  - interval: 1m
    input_series:
      - {series: 'poolshift_limit_kw', values: NaN NaN NaN NaN NaN NaN NaN 20x20}
      - {series: 'poolshift_load_kw', values: 50x8 20.5x8 25x9}
    alert_rule_test:
      - {alertname: PoolshiftOverLimit, eval_time: 17m}
      - alertname: PoolshiftOverLimit
        eval_time: 23m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "The load is above the operator's limit."

  - interval: 1m
    input_series:
      - {series: 'poolshift_commands_total', values: 0+10x201}
      - {series: 'poolshift_retries_total', values: 0+4x100 410+10x100}
    alert_rule_test:
      - {alertname: PoolshiftManyRetries, eval_time: 100m}
      - alertname: PoolshiftManyRetries
        eval_time: 200m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Many commands have to be sent again. Check the network and the broker's queue."

  - interval: 1m
    input_series:
      - {series: 'poolshift_confirmation_delay_seconds_bucket{le="5.0"}', values: 0+97x100 9780+80x100}
      - {series: 'poolshift_confirmation_delay_seconds_bucket{le="15.0"}', values: 0+100x201}
      - {series: 'poolshift_confirmation_delay_seconds_bucket{le="+Inf"}', values: 0+100x201}
    alert_rule_test:
      - {alertname: PoolshiftSlowConfirmations, eval_time: 100m}
      - alertname: PoolshiftSlowConfirmations
        eval_time: 200m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "More than one command in twenty takes over 5 seconds to be confirmed."
