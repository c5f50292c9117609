-- Format 3: the scorecard, joined tables and optional teams.

comment on column runs.model_status is
'The whole PuLP model: optimal, feasible, out_of_time, too_large or failed.';
comment on column rule_checks.broken is
'How many of those break it. Only team size can, after late changes or moves by hand.';

-- One row per run and priority, worked out from its settings and metrics. Read the view scorecard.
create table priority_scores (
    run_id varchar not null, -- The run.
    position integer not null, -- Its rank, from 1 for the most important.
    priority varchar not null, -- The priority.
    value double not null, -- Its cost.
    bound double -- What the best split is proven to cost at least, or null.
);

-- One row per run and row of a joined table that matches nobody on the roster.
create table unmatched_rows (
    run_id varchar not null, -- The run.
    source varchar not null, -- The joined file or table.
    line bigint not null, -- Its line or row there.
    written varchar not null, -- Its id.
    nearest varchar -- The nearest id of someone who has no row there.
);

-- One row per run and optional team that stayed closed. The table teams has those that opened.
create table closed_teams (
    run_id varchar not null, -- The run.
    team varchar not null, -- The team.
    position integer not null -- Its place among the closed teams, as the config lists them.
);
