-- One row per file that any stored run read.
select distinct path
from (
    select unnest([settings ->> '$.roster.source', settings ->> '$.rules.file', settings ->> '$.checks.suite']) as path
    from runs
)
where path is not null
