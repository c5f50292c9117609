# The yearly deployment. See docs/operation.md.
#
#   export FOGPAT_CONFIG=/srv/teams/class.toml FOGPAT_WAREHOUSE=/srv/teams/fogpat.duckdb
#   prefect deploy --all
name: fogpat
pull: []  # the worker runs the installed package

deployments:
  - name: annual
    description: Assign this year's roster to teams, and store the result as a draft.
    entrypoint: fogpat.flows.annual.annual
    parameters:
      config: "{{ $FOGPAT_CONFIG }}"
      warehouse: "{{ $FOGPAT_WAREHOUSE }}"
      publish: false
      # notify: slack-webhook/data-team
    schedules:
      - cron: "0 6 15 6 *"  # 15 June at 06:00
        timezone: America/New_York
    concurrency_limit:
      limit: 1
      collision_strategy: ENQUEUE
    work_pool:
      name: fogpat
      job_variables:
        env:
          DO_NOT_TRACK: "1"
          PREFECT_SERVER_ANALYTICS_ENABLED: "false"
          GX_ANALYTICS_ENABLED: "false"
