-- Format 2: tables of teams, groupings, quotas, wishes, alike attributes, and runs edited by hand.

alter table runs add column parent_run_id varchar;
comment on column runs.parent_run_id is 'The run that this one was edited from by hand, or null.';

alter table attributes add column alike boolean default false;
comment on column attributes.alike is 'True if teams were made alike in it. It has no goal sets.';

-- One row per run and row of its table of teams, as it was extracted.
create table team_rows (
    run_id varchar not null, -- The run.
    position integer not null, -- The order of the rows.
    cells json not null -- The columns that the config uses, as raw text.
);

-- One row per run, grouping and team.
create table team_groups (
    run_id varchar not null, -- The run.
    grouping_name varchar not null, -- The grouping, such as regiment.
    team varchar not null, -- The team.
    group_name varchar not null -- The group that the team is in.
);

-- One row per run, grouping, goal set and group, zero counts included.
create table group_counts (
    run_id varchar not null, -- The run.
    grouping_name varchar not null, -- The grouping.
    goal_id integer not null, -- The goal set, as in goal_sets.
    group_name varchar not null, -- The group, or those of its teams that are in the goal set's part.
    members integer not null, -- People in both the goal set and the group.
    target double not null, -- The group's fair share of the goal set.
    deviation double not null -- |members - target|.
);

-- One row per run, grouping and goal set.
create table group_goal_sets (
    run_id varchar not null, -- The run.
    grouping_name varchar not null, -- The grouping.
    goal_id integer not null, -- The goal set, as in goal_sets.
    fewest integer not null, -- The fewest of its people in any group.
    most integer not null, -- The most of its people in any group.
    furthest_off integer not null, -- The most people by which a group misses its target rounded down or up.
    deviation double not null, -- The sum of |members - target| over groups.
    floor double not null -- The least deviation that whole people allow.
);

-- One row per run, quota and team that it applies to.
create table quotas (
    run_id varchar not null, -- The run.
    quota integer not null, -- Its place in the config, from 1.
    who varchar not null, -- Whom it counts.
    team varchar not null, -- The team.
    at_least integer, -- The fewest that the team may hold.
    at_most integer, -- The most that the team may hold.
    none_or_at_least integer -- The fewest that the team may hold, if it holds any.
);

-- One row per run, quota and person whom it counts.
create table quota_members (
    run_id varchar not null, -- The run.
    quota integer not null, -- The quota.
    person_id varchar not null -- The person.
);

-- One row per run and wish, matched or not.
create table wishes (
    run_id varchar not null, -- The run.
    person_id varchar, -- Who wished it, or null for a row whose id is not on the roster.
    kind varchar not null, -- avoid, friends or choices; or row, for such a row.
    position integer not null, -- Its place among that person's wishes of this kind, from 1.
    written varchar not null, -- What they wrote.
    value varchar, -- The id or the team that it matches, or null.
    fault varchar, -- Why it was set aside, or null.
    nearest varchar, -- The nearest match, or the ids of the several that match.
    source varchar not null, -- Its column.
    line bigint not null -- Its line or row in the source.
);

-- One row per run, person and kind of wish that they made.
create table wish_costs (
    run_id varchar not null, -- The run.
    person_id varchar not null, -- The person.
    kind varchar not null, -- avoid, friends or choices.
    cost integer not null, -- Avoided teammates; 1 if friendless; or 0 for a first choice, 1 for a second and so on.
    met boolean not null -- False if they are with someone whom they avoid, with no friend, or on no team that they chose.
);

-- One row per run, alike attribute and team in which anyone has a level.
create table team_likeness (
    run_id varchar not null, -- The run.
    attribute varchar not null, -- The attribute.
    team varchar not null, -- The team.
    level varchar not null, -- The level that most of the team holds.
    members integer not null, -- People in the team who hold it.
    misses integer not null -- People in the team who lack it and are not blank.
);

-- One row per run that was edited by hand and move that made it from its parent.
create table manual_moves (
    run_id varchar not null, -- The edited run.
    position integer not null, -- The order of the moves.
    person_id varchar not null, -- The person.
    from_team varchar not null, -- Their team before the move.
    to_team varchar not null, -- Their team after it.
    kind varchar not null, -- manual, or repair if it was proposed to restore balance.
    moved_by varchar, -- Who made or accepted the move.
    reason varchar -- Why, in their words.
);
