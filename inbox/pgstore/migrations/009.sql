-- This needs LZ4.
--
-- The server compresses large bodies and objects, which takes it less time than writing them whole. Clients never see that,
-- so an older gateway reads and writes them as before. No table is read or rewritten.
--
-- A server before version 14, or one that was built without LZ4, goes on storing them whole. It has only pglz, which would
-- hold up the commit.
alter table requests alter body set storage extended, alter body set compression lz4, alter header set compression lz4;
alter table objects alter body set storage extended, alter body set compression lz4;
