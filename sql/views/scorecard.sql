-- One row per run and priority, most important first: what it costs, and what is proven of that.
create or replace view scorecard (
    run_id, -- The run.
    position, -- Its rank, from 1 for the most important.
    priority, -- Such as singles, friends, combinations or, for a grouping, singles:regiment.
    value, -- Its cost: the excess for counts, and otherwise its metric. Lower is better.
    bound, -- What the best split is proven to cost at least, or null.
    proven -- True if no split does better on it without doing worse on one above it.
) as
select run_id, position, priority, value, bound, coalesce(bound >= value, false)
from priority_scores
order by run_id, position;
