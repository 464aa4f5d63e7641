# Example alerts on `gait serve` itself, scraped as the job "gait". They cover what the service cannot tell anyone on its own.
groups:
  - name: gait
    rules:
      - alert: GaitDown
        expr: up{job="gait"} == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "gait serve on {{ $labels.instance }} does not answer."

      - alert: GaitBrokerAway
        expr: gait_broker_connected == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has no connection to the broker."

      - alert: GaitDatabaseAway
        expr: gait_database_up == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot use the database, so nothing is stored and no alarm is raised."

      - alert: GaitNothingArrives
        expr: sum(increase(gait_messages_total[30m])) == 0 and sum(gait_homes{state!="imported"}) > 0
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: "No gateway has been heard for 45 minutes. Check the broker's access list and certificate."

      - alert: GaitAlarmsNotDelivered
        expr: gait_delivery_oldest_age_seconds{channel!="mail"} > 1800 or gait_delivery_oldest_age_seconds{channel="mail"} > 33 * 3600
        labels: {severity: critical}
        annotations:
          summary: "Alarms are waiting to be sent by {{ $labels.channel }}. The fleet page shows why."

      - alert: GaitAnalysisBehind
        expr: gait_analysis_oldest_age_seconds > 36 * 3600
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "A home has not been analysed for 36 hours. Add an instance."

      - alert: GaitAnalysisFailing
        expr: gait_analyses_failing > 0
        for: 2h
        labels: {severity: warning}
        annotations:
          summary: "The analysis of {{ $value }} home(s) fails, so a slowing there would be missed."

      - alert: GaitMessagesSetAside
        expr: increase(gait_messages_set_aside_total[1h]) > 10
        labels: {severity: warning}
        annotations:
          summary: "Messages cannot be stored. The table `rejected` has the reasons."
