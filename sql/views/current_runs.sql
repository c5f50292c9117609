-- One row per cohort that has an official run.
create or replace view current_runs (
    cohort, -- The cohort.
    run_id, -- The run published last.
    published_at -- When, in UTC.
) as
select cohort, run_id, published_at
from publications
where publication in (
    select max(history.publication) from publications as history group by history.cohort
);
