# Scrapes a gateway on this machine. The rules and the Grafana dashboard expect the job to be named poolshift.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - rules.yml

scrape_configs:
  - job_name: poolshift
    metrics_path: /q/metrics
    static_configs:
      - targets: ["127.0.0.1:8080"]
