-- The server compresses large bodies and objects with LZ4, which takes it less time than writing them whole. Clients never
-- see that, so an older gateway reads and writes them as before. No table is read or rewritten.
--
-- A server before version 14, or one that was built without LZ4, goes on storing them whole. It has only pglz, which would
-- hold up the commit.
do $$
begin
	if exists (select from pg_settings where name = 'default_toast_compression' and 'lz4' = any(enumvals)) then
		execute 'alter table requests alter body set storage extended, alter body set compression lz4, alter header set compression lz4';
		execute 'alter table objects alter body set storage extended, alter body set compression lz4';
	end if;
end
$$;
