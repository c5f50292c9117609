-- One row per file that any stored run read.
with named as (
    select
        unnest(settings ->> [
            '$.roster.source', '$.rules.file', '$.checks.suite',
            '$.teams.file', '$.teams.url', '$.wishes.file', '$.wishes.url'
        ]) as path
    from runs
    union all
    select unnest((settings ->> '$.join[*].file') || (settings ->> '$.join[*].url')) as path
    from runs
)

select distinct path from named where path is not null
