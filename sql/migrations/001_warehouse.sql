-- Format 1. The comment above each table or view, and the one after each of its columns,
-- are stored in the warehouse when this runs. Never edit a released migration: add another.
-- DuckDB 1.0 cannot read our indexes or a list column that is all empty, so there are no keys,
-- and lists that may be empty are JSON.

-- One row per format version that this warehouse has been through.
create table fogpat_migrations (
    version integer not null, -- The format version.
    applied_at timestamp not null, -- When it was applied, in UTC.
    applied_by varchar not null -- The release of FOGPAT that applied it.
);

-- One row per run, failed ones included.
create table runs (
    run_id varchar not null, -- The run.
    cohort varchar not null, -- Whom the run is for, such as class of 2031.
    status varchar not null, -- optimal (proven best), feasible (not proven) or failed.
    failure varchar, -- Why the run failed.
    started_at timestamp not null, -- When it began, in UTC.
    finished_at timestamp, -- When it was ready to store, in UTC.
    people integer, -- People on the roster.
    teams integer, -- Teams formed.
    k integer, -- The highest order balanced.
    seed bigint, -- The seed.
    deviation double, -- Z: the sum of |members - target| over balanced goal sets and teams.
    lower_bound double, -- A proven bound on the Z of the best assignment.
    stop varchar, -- Why the solver stopped: proven, stalled, time_limit or interrupted.
    model_status varchar, -- The whole PuLP model: optimal, feasible, out_of_time or too_large.
    model_bound double, -- The bound on Z at which that model ended.
    solve_seconds double, -- Time spent solving.
    kept_from varchar, -- The run or file whose assignment was kept.
    max_moves integer, -- The budget of moves asked for.
    moves_allowed integer, -- That budget, or more if the rules needed more.
    settings json, -- The config, with defaults and options filled in.
    input_hash varchar, -- SHA-256 of the extracted rows, whatever their order.
    source_sha256 varchar, -- SHA-256 of the roster file, if there was one.
    versions json, -- The versions of FOGPAT, Python and the main libraries.
    flow_run_id varchar -- The flow run in Prefect.
);

-- One row per run and warning about its inputs.
create table run_notes (
    run_id varchar not null, -- The run.
    position integer not null, -- The order of the notes.
    note varchar not null -- What was assumed, merged or found odd.
);

-- One row per run and person: the roster as it was extracted.
create table roster_rows (
    run_id varchar not null, -- The run.
    person_id varchar not null, -- The person.
    source_row bigint not null, -- Their line or row in the source.
    cells json not null -- The columns that the config uses, as raw text.
);

-- One row per run, part and attribute.
create table attributes (
    run_id varchar not null, -- The run.
    part varchar not null, -- The value that teams were formed within, or empty.
    attribute varchar not null, -- The column of the roster.
    position integer not null, -- Its place in the config.
    kind varchar not null, -- flag, category or number.
    balanced boolean not null, -- False if it was only audited.
    weight double not null, -- Its weight.
    none_or_at_least integer, -- The least that a team holds of a level, if it holds any.
    bin_edges json -- For a number, the list of the upper edge of each bin but the last.
);

-- One row per run, person and level that they hold. A flag that is off has no row.
create table person_levels (
    run_id varchar not null, -- The run.
    person_id varchar not null, -- The person.
    attribute varchar not null, -- The attribute.
    level varchar not null, -- The level, the bin of a number, or yes for a flag.
    bin integer not null, -- For a number, which bin from 0. Otherwise 0.
    value double -- For a number, the number.
);

-- One row per run and team.
create table teams (
    run_id varchar not null, -- The run.
    team varchar not null, -- The team.
    position integer not null, -- Its place in the config.
    part varchar not null, -- The value that it was formed within, or empty.
    share bigint not null, -- Its relative size, to which its targets are in proportion.
    min_size integer not null, -- The fewest people that it should hold.
    max_size integer not null, -- The most people that it should hold.
    within_distance double not null -- The sum of distances between its members.
);

-- One row per run and line of the rules, or per person and former team.
create table rules (
    run_id varchar not null, -- The run.
    rule varchar not null, -- pin, allow, forbid, together, apart or previous.
    person_id varchar not null, -- The person.
    value varchar not null, -- The team or the label.
    source varchar not null, -- The rules file, or for previous the column.
    line bigint not null -- The line in that file, or in the roster.
);

-- One row per run and person in the assignment that it kept, leavers included.
create table kept_assignments (
    run_id varchar not null, -- The run that kept it.
    person_id varchar not null, -- The person.
    team varchar not null -- Their team before the run.
);

-- One row per run and person.
create table assignments (
    run_id varchar not null, -- The run.
    person_id varchar not null, -- The person.
    team varchar not null -- Their team.
);

-- One row per run and goal set.
create table goal_sets (
    run_id varchar not null, -- The run.
    goal_id integer not null, -- The goal set, within the run.
    part varchar not null, -- The value that teams were formed within, or empty.
    goal varchar not null, -- Its name, such as gender=F & usmaps.
    goal_order integer not null, -- How many attributes it combines.
    attributes varchar[] not null, -- Those attributes.
    levels varchar[] not null, -- The level of each.
    balanced boolean not null, -- False if it was only audited, and is no part of Z.
    members integer not null, -- People in it.
    fewest integer not null, -- The fewest of them in any team.
    most integer not null, -- The most of them in any team.
    furthest_off integer not null, -- The most people by which a team misses its target rounded down or up.
    deviation double not null, -- The sum of |members - target| over teams.
    floor double not null -- The least deviation that whole people allow.
);

-- One row per run, goal set and team, zero counts included.
create table goal_counts (
    run_id varchar not null, -- The run.
    goal_id integer not null, -- The goal set, within the run.
    goal varchar not null, -- Its name.
    goal_order integer not null, -- How many attributes it combines.
    balanced boolean not null, -- False if it was only audited, and is no part of Z.
    team varchar not null, -- The team.
    members integer not null, -- People in both the goal set and the team.
    target double not null, -- The team's fair share of the goal set.
    deviation double not null -- |members - target|.
);

-- One row per run, number and team in which anyone has a value.
create table team_means (
    run_id varchar not null, -- The run.
    attribute varchar not null, -- The number.
    team varchar not null, -- The team.
    mean double not null -- The mean of the values that are not blank.
);

-- One row per run and kind of rule that applied to it.
create table rule_checks (
    run_id varchar not null, -- The run.
    rule varchar not null, -- The kind of rule.
    checked integer not null, -- How many people, labels, levels or teams it applied to.
    broken integer not null, -- How many of those break it. Only team size can, after late changes.
    offenders json -- The list of those.
);

-- One row per run and metric.
create table run_metrics (
    run_id varchar not null, -- The run.
    metric varchar not null, -- Such as deviation, floor, excess_order_2 or within_distance.
    value double not null -- Its value.
);

-- One row per run and draw of a yardstick method.
create table baselines (
    run_id varchar not null, -- The run.
    method varchar not null, -- random or heuristic.
    draw integer not null, -- Which draw, from 1.
    deviation_order_1 double not null, -- Its Z over single attributes.
    deviation double not null, -- Its Z over all orders up to k.
    within_distance double not null -- Its within-team distance.
);

-- One row per run and quality check.
create table validations (
    run_id varchar not null, -- The run.
    check_name varchar not null, -- The check.
    expectation varchar not null, -- Its type in Great Expectations.
    warning_only boolean not null, -- True if failing it does not stop the run.
    passed boolean not null, -- Whether it passed.
    failing_rows integer not null, -- How many rows failed it.
    observed varchar -- What a check of a whole column or table found.
);

-- One row per run, failed check and person who fails it.
create table validation_failures (
    run_id varchar not null, -- The run.
    check_name varchar not null, -- The check.
    person_id varchar, -- The person.
    source_row bigint, -- Their line or row in the source.
    value varchar -- The cell as it was written.
);

-- One row per run and table: a fingerprint that shows whether its rows were edited.
create table run_digests (
    run_id varchar not null, -- The run.
    table_name varchar not null, -- The table.
    column_names varchar[] not null, -- The columns that the fingerprint covers.
    digest varchar not null -- The count of rows and the sum of their hashes.
);

-- One row per time that a run was made the official one of its cohort.
create table publications (
    publication integer not null, -- The order of publishing, from 1.
    run_id varchar not null, -- The run.
    cohort varchar not null, -- Its cohort.
    published_at timestamp not null, -- When, in UTC.
    published_by varchar not null -- The account on the machine that published it.
);

-- One row per run whose personal data has been deleted.
create table purges (
    run_id varchar not null, -- The run.
    purged_at timestamp not null -- When, in UTC.
);

-- One row per cohort that has an official run.
create view current_runs (
    cohort, -- The cohort.
    run_id, -- The run published last.
    published_at -- When, in UTC.
) as
select cohort, run_id, published_at
from publications
where publication in (select max(publication) from publications group by cohort);

-- One row per cohort and person: the official teams.
create view current_assignments (
    cohort, -- The cohort.
    person_id, -- The person.
    team, -- Their team.
    run_id -- The published run.
) as
select current_runs.cohort, assignments.person_id, assignments.team, assignments.run_id
from current_runs
inner join assignments on current_runs.run_id = assignments.run_id;

-- One row per run and person, with their cells from the roster.
create view team_rosters (
    run_id, -- The run.
    team, -- The team.
    person_id, -- The person.
    cells -- Their roster columns; read one as cells ->> 'name'.
) as
select assignments.run_id, assignments.team, assignments.person_id, roster_rows.cells
from assignments
inner join roster_rows using (run_id, person_id);

-- One row per run, team and level of a single attribute.
create view team_makeup (
    run_id, -- The run.
    team, -- The team.
    attribute, -- The attribute.
    level, -- The level.
    members, -- People in the team who hold it.
    target -- The team's fair share of them.
) as
select
    goal_counts.run_id,
    goal_counts.team,
    goal_sets.attributes[1],
    goal_sets.levels[1],
    goal_counts.members,
    goal_counts.target
from goal_counts
inner join goal_sets using (run_id, goal_id)
where goal_sets.goal_order = 1;

-- One row per run and goal set that is less even than whole people allow, worst first.
create view uneven_goal_sets (
    run_id, -- The run.
    goal, -- The goal set.
    goal_order, -- How many attributes it combines.
    balanced, -- False if it was only audited.
    members, -- People in it.
    fewest, -- The fewest of them in any team.
    most, -- The most of them in any team.
    furthest_off, -- The most people by which a team misses its target rounded down or up.
    excess -- Its deviation less its floor.
) as
select run_id, goal, goal_order, balanced, members, fewest, most, furthest_off, deviation - floor
from goal_sets
where deviation > floor + 1e-9
order by run_id, deviation - floor desc, goal_id;

-- One row per run and person whose place differs from the assignment that it kept.
create view moves (
    run_id, -- The run.
    person_id, -- The person.
    change, -- moved, joined or left.
    from_team, -- Their team before, or null.
    to_team -- Their team now, or null.
) as
select
    run_id,
    person_id,
    case when kept.team is null then 'joined' when assignments.team is null then 'left' else 'moved' end,
    kept.team as from_team,
    assignments.team as to_team
from kept_assignments as kept
full join assignments using (run_id, person_id)
where
    kept.team is distinct from assignments.team
    and run_id in (select run_id from runs where kept_from is not null);

-- One row per cohort and level of a flag or category: its share in the official run, beside the cohort before.
create view year_on_year (
    cohort, -- The cohort.
    run_id, -- Its official run.
    attribute, -- The attribute.
    level, -- The level.
    members, -- People who hold it.
    share, -- Their share of the roster.
    share_before, -- The same in the last earlier cohort that had this level, by first publication.
    excess -- The level's deviation less its floor.
) as
with shares as (
    select
        runs.cohort,
        runs.run_id,
        goal_sets.attributes[1] as attribute,
        goal_sets.levels[1] as level,
        cast(sum(goal_sets.members) as integer) as members,
        sum(goal_sets.members) / max(runs.people) as share,
        sum(goal_sets.deviation - goal_sets.floor) as excess
    from current_runs
    inner join runs using (run_id)
    inner join goal_sets using (run_id)
    inner join attributes using (run_id, part)
    where
        goal_sets.goal_order = 1
        and goal_sets.attributes[1] = attributes.attribute
        and attributes.kind != 'number'
    group by 1, 2, 3, 4
),

cohorts as (
    select cohort, min(publication) as first_published from publications group by cohort
)

select
    cohort,
    run_id,
    attribute,
    level,
    members,
    share,
    lag(share) over (partition by attribute, level order by first_published),
    excess
from shares
inner join cohorts using (cohort);
