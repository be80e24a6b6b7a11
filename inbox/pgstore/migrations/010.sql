-- The new column has no default, so no table is read or rewritten. Its index is among those of list_indexes.go.
--
-- It is true if the event had a delivery when it was stored. It is null otherwise, and if an older gateway stored it.
alter table events add routed boolean;
