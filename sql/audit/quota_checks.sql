-- The row of rule_checks for quotas, from one verdict per quota and team.
select
    'quota' as rule,
    count(*) as checked,
    count(*) filter (not holds) as broken,
    to_json(list_sort(list('quota ' || quota || ' in ' || team) filter (not holds))) as offenders
from quota_counts
