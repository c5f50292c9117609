-- One row per run.
select
    run_id,
    strftime(started_at, '%Y-%m-%d %H:%M') as started_utc,
    cohort,
    status,
    case
        when run_id in (select run_id from purges) then 'purged'
        when run_id in (select run_id from current_runs) then 'published'
        when run_id in (select run_id from publications) then 'replaced'
        when status != 'failed' then 'draft'
    end as state,
    people,
    teams,
    round(deviation, 2) as deviation,
    split_part(failure, chr(10), 1) as failure,
    started_at
from runs
