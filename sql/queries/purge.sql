-- Delete all that could identify someone from the runs listed in purges. What stays is each
-- run's settings, metrics and yardsticks, and how many people held each single level.
delete from roster_rows where run_id in (select run_id from purges);
delete from unmatched_rows where run_id in (select run_id from purges);
delete from person_levels where run_id in (select run_id from purges);
delete from rules where run_id in (select run_id from purges);
delete from kept_assignments where run_id in (select run_id from purges);
delete from assignments where run_id in (select run_id from purges);
delete from goal_counts where run_id in (select run_id from purges);
delete from team_means where run_id in (select run_id from purges);
delete from team_rows where run_id in (select run_id from purges);
delete from group_counts where run_id in (select run_id from purges);
delete from group_goal_sets where run_id in (select run_id from purges);
delete from quotas where run_id in (select run_id from purges);
delete from quota_members where run_id in (select run_id from purges);
delete from wishes where run_id in (select run_id from purges);
delete from wish_costs where run_id in (select run_id from purges);
delete from team_likeness where run_id in (select run_id from purges);
delete from manual_moves where run_id in (select run_id from purges);
delete from validation_failures where run_id in (select run_id from purges);
delete from run_notes where run_id in (select run_id from purges);
delete from run_digests where run_id in (select run_id from purges);
delete from goal_sets where goal_order > 1 and run_id in (select run_id from purges);
update validations set observed = null where run_id in (select run_id from purges);
update runs set failure = '(purged)'
where failure is not null and run_id in (select run_id from purges);
