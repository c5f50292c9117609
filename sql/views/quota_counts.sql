-- One row per run, quota and team that it applies to.
create or replace view quota_counts (
    run_id, -- The run.
    quota, -- Its place in the config, from 1.
    who, -- Whom it counts.
    team, -- The team.
    members, -- How many of them the team holds.
    holds -- Whether that keeps the quota.
) as
with held as (
    select run_id, quota, team, count(*) as members
    from quota_members
    inner join assignments using (run_id, person_id)
    group by run_id, quota, team
)

select
    run_id,
    quota,
    who,
    team,
    coalesce(members, 0),
    coalesce(members, 0) >= coalesce(at_least, 0)
    and coalesce(members <= at_most, true)
    and coalesce(members >= none_or_at_least, true)
from quotas
left join held using (run_id, quota, team);
