


SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;


CREATE SCHEMA postern;


SET default_tablespace = '';

SET default_table_access_method = heap;


CREATE TABLE postern.attempts (
    event uuid NOT NULL,
    target text NOT NULL COLLATE pg_catalog."C",
    nth integer NOT NULL,
    number integer NOT NULL,
    replay integer NOT NULL,
    at timestamp with time zone NOT NULL,
    duration bigint NOT NULL,
    status_code integer NOT NULL,
    error bytea NOT NULL,
    response bytea NOT NULL
);



CREATE TABLE postern.dedupe_keys (
    digest uuid NOT NULL,
    source text NOT NULL,
    event uuid NOT NULL,
    signed_at timestamp with time zone,
    passes_until timestamp with time zone,
    orphan boolean NOT NULL
);



CREATE TABLE postern.deliveries (
    event uuid NOT NULL,
    target text NOT NULL COLLATE pg_catalog."C",
    "position" integer NOT NULL,
    place bigint NOT NULL,
    status text DEFAULT 'pending'::text NOT NULL COLLATE pg_catalog."C",
    replay integer NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    recorded integer DEFAULT 0 NOT NULL,
    spent bigint DEFAULT 0 NOT NULL,
    order_key uuid,
    waiting boolean NOT NULL,
    due timestamp with time zone,
    ended_at timestamp with time zone,
    lease bigint,
    leased_until timestamp with time zone,
    lane text GENERATED ALWAYS AS (
CASE
    WHEN (status <> 'pending'::text) THEN NULL::text
    WHEN waiting THEN 'waiting'::text
    WHEN (attempts = 0) THEN 'fresh'::text
    ELSE 'retry'::text
END) STORED
)
WITH (fillfactor='80', autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='10000', vacuum_index_cleanup='on');



CREATE SEQUENCE postern.deliveries_place_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;



ALTER SEQUENCE postern.deliveries_place_seq OWNED BY postern.deliveries.place;



CREATE TABLE postern.events (
    id uuid NOT NULL,
    source text NOT NULL,
    provider text NOT NULL,
    type bytea NOT NULL,
    subject bytea NOT NULL,
    outcome bytea NOT NULL,
    delivery_id bytea NOT NULL,
    secret text NOT NULL,
    time_seconds bigint NOT NULL,
    time_nanos integer NOT NULL,
    received_at timestamp with time zone NOT NULL,
    routes bytea[],
    rule_errors bytea[],
    replays integer NOT NULL,
    size bigint NOT NULL,
    dedupe_key uuid NOT NULL,
    subject_hash bigint,
    delivery_id_hash bigint
);



CREATE TABLE postern.horizons (
    source text NOT NULL,
    signed_at timestamp with time zone NOT NULL
);



CREATE TABLE postern.leader (
    gateway text NOT NULL,
    until timestamp with time zone NOT NULL
);



CREATE TABLE postern.rejections (
    id uuid NOT NULL,
    source bytea NOT NULL,
    path bytea NOT NULL,
    sender bytea NOT NULL,
    reason bytea NOT NULL,
    cause bytea NOT NULL,
    received_at timestamp with time zone NOT NULL,
    last_at timestamp with time zone NOT NULL,
    count bigint NOT NULL,
    digest uuid,
    plausible boolean NOT NULL,
    has_body boolean NOT NULL,
    body_size bigint NOT NULL,
    size bigint NOT NULL,
    header bytea[],
    body bytea,
    gzipped boolean NOT NULL,
    in_form boolean NOT NULL
);



CREATE TABLE postern.requests (
    event uuid NOT NULL,
    header bytea[],
    body bytea,
    gzipped boolean NOT NULL,
    in_form boolean NOT NULL
);
ALTER TABLE ONLY postern.requests ALTER COLUMN body SET STORAGE EXTERNAL;



CREATE TABLE postern.schema_version (
    version integer
);



CREATE TABLE postern.secret_uses (
    source text NOT NULL COLLATE pg_catalog."C",
    secret text NOT NULL COLLATE pg_catalog."C",
    requests bigint NOT NULL,
    last_at timestamp with time zone NOT NULL
);



CREATE TABLE postern.tallies (
    target text NOT NULL COLLATE pg_catalog."C",
    slot integer NOT NULL,
    pending bigint NOT NULL,
    dead bigint NOT NULL
);



CREATE TABLE postern.targets (
    name text NOT NULL COLLATE pg_catalog."C",
    paused boolean DEFAULT false NOT NULL,
    down_since timestamp with time zone
);



CREATE TABLE postern.traffic (
    minute timestamp with time zone NOT NULL,
    source text NOT NULL COLLATE pg_catalog."C",
    stored bigint NOT NULL,
    duplicate bigint NOT NULL,
    refused bigint NOT NULL
);



ALTER TABLE ONLY postern.deliveries ALTER COLUMN place SET DEFAULT nextval('postern.deliveries_place_seq'::regclass);



INSERT INTO postern.attempts VALUES ('01a2a0e2-12b0-c5ba-fc48-37a390394a24', 'sink', 1, 1, 0, '2026-12-23 03:11:40.214442+00', 402484, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12b3-6e0a-b169-d1ae28a54ed0', 'sink', 1, 1, 0, '2026-12-23 03:11:40.220895+00', 157895, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12b8-2a20-4a7c-99a87c09673e', 'sink', 1, 1, 0, '2026-12-23 03:11:40.222969+00', 159709, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12bd-3d1f-49c7-dfa6f806ce97', 'sink', 1, 1, 0, '2026-12-23 03:11:40.228128+00', 209201, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12c0-29d4-61c0-397f93ecfa6b', 'sink', 1, 1, 0, '2026-12-23 03:11:40.230253+00', 190406, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12c2-33be-e297-3a619e26a2ce', 'sink', 1, 1, 0, '2026-12-23 03:11:40.231943+00', 350706, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12c5-e44d-2d2e-0408a9e8fe71', 'sink', 1, 1, 0, '2026-12-23 03:11:40.237672+00', 933428, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12cb-d6ca-3e98-702f115271d1', 'sink', 1, 1, 0, '2026-12-23 03:11:40.241021+00', 530964, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12cf-d235-4ebe-5b513648ffd6', 'sink', 1, 1, 0, '2026-12-23 03:11:40.244557+00', 119373, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12d3-486b-8a28-08bc71ba4679', 'sink', 1, 1, 0, '2026-12-23 03:11:40.247523+00', 103804, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12d6-601f-6bc4-ef04eb0b1022', 'sink', 1, 1, 0, '2026-12-23 03:11:40.250084+00', 227856, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12d8-c1b2-d495-3e92d3928df3', 'sink', 1, 1, 0, '2026-12-23 03:11:40.251478+00', 138419, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12d9-0ea8-b703-28cc056c1b82', 'sink', 1, 1, 0, '2026-12-23 03:11:40.254855+00', 128521, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12dd-2e6c-a00a-60d0ef48c39c', 'sink', 1, 1, 0, '2026-12-23 03:11:40.260294+00', 140333, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12e1-ff6d-7638-394a7232e7a6', 'sink', 1, 1, 0, '2026-12-23 03:11:40.262041+00', 201598, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12e2-3e99-21cf-2d0295012123', 'sink', 1, 1, 0, '2026-12-23 03:11:40.262563+00', 226955, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12e4-805d-0da4-9b99ba61bee8', 'sink', 1, 1, 0, '2026-12-23 03:11:40.26532+00', 210834, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12e7-85f4-e1cc-d0bf69a69153', 'sink', 1, 1, 0, '2026-12-23 03:11:40.267126+00', 332502, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12e9-7311-cb1d-ffc758284a92', 'sink', 1, 1, 0, '2026-12-23 03:11:40.270061+00', 346669, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12ec-8894-2fca-74bfbbbcae3f', 'sink', 1, 1, 0, '2026-12-23 03:11:40.272575+00', 174727, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12ee-3ccb-6cb3-0527c723f981', 'sink', 1, 1, 0, '2026-12-23 03:11:40.275679+00', 618998, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12f1-20ca-14e7-7bc2d55764e1', 'sink', 1, 1, 0, '2026-12-23 03:11:40.277031+00', 145863, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12f3-881c-3a46-ef8f75cafcb1', 'sink', 1, 1, 0, '2026-12-23 03:11:40.27787+00', 151714, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12f4-8db1-c2ba-827f4f5094ee', 'sink', 1, 1, 0, '2026-12-23 03:11:40.280858+00', 768178, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12f7-1cd8-f175-5911b1c1758f', 'sink', 1, 1, 0, '2026-12-23 03:11:40.282154+00', 433581, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12f8-c939-98e7-e6aba5e4f8e9', 'sink', 1, 1, 0, '2026-12-23 03:11:40.283854+00', 800107, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12fa-6f3f-406c-6af9aa4722b4', 'sink', 1, 1, 0, '2026-12-23 03:11:40.286734+00', 106990, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-12fc-42b9-6ffe-a51da127c0a5', 'sink', 1, 1, 0, '2026-12-23 03:11:40.291547+00', 164378, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-1301-b3a6-eb32-fb8acbdef115', 'sink', 1, 1, 0, '2026-12-23 03:11:40.294829+00', 212458, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-1304-853c-ba09-e928b49a8a8c', 'sink', 1, 1, 0, '2026-12-23 03:11:40.297236+00', 216485, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-1308-0461-23c3-5d77b658b50b', 'gone', 1, 1, 0, '2026-12-23 03:11:40.301044+00', 414456, 410, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-1308-0461-23c3-5d77b658b50b', 'failing', 1, 1, 0, '2026-12-23 03:11:40.302242+00', 1454172, 502, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-1308-0461-23c3-5d77b658b50b', 'failing', 2, 1, 1, '2026-12-23 03:11:40.313554+00', 195926, 502, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0e2-1308-0461-23c3-5d77b658b50b', 'gone', 2, 1, 1, '2026-12-23 03:11:40.315543+00', 219952, 410, '\x', '\x');



INSERT INTO postern.dedupe_keys VALUES ('4fbfc7bc-7cea-81bd-ec62-d9be485bbeaf', 'ancient', '00e3c7a7-3400-a753-3b56-74fc0434fc1f', '2001-01-01 00:00:00+00', '2201-01-01 00:00:00+00', true);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-509b-299d76a7f38f', 'epithre', '01a2a0e2-12b0-c5ba-fc48-37a390394a24', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-91f6-8452c19df3dd', 'wavis', '01a2a0e2-12b3-6e0a-b169-d1ae28a54ed0', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-795d-e66eb4da0c4c', 'thunderbit', '01a2a0e2-12b8-2a20-4a7c-99a87c09673e', '2026-12-23 03:11:40.216+00', '2126-11-29 03:11:40.216+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-62c1-8ca2f2991214', 'cerebrium', '01a2a0e2-12bd-3d1f-49c7-dfa6f806ce97', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-3528-12c80506cfb3', 'openai', '01a2a0e2-12c0-29d4-61c0-397f93ecfa6b', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-8511-bf88186dd7a6', 'standard', '01a2a0e2-12c2-33be-e297-3a619e26a2ce', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-b161-91973a1f1e4c', 'anthropic', '01a2a0e2-12c5-e44d-2d2e-0408a9e8fe71', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-301b-ac04f863f3cc', 'github', '01a2a0e2-12cb-d6ca-3e98-702f115271d1', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-84f4-c7c7b257103e', 'gitlab', '01a2a0e2-12cf-d235-4ebe-5b513648ffd6', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-5004-bb1edd5852f3', 'slack', '01a2a0e2-12d3-486b-8a28-08bc71ba4679', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-f32b-23cb5388a933', 'shopify', '01a2a0e2-12d6-601f-6bc4-ef04eb0b1022', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-dc61-f0326950aff4', 'twilio', '01a2a0e2-12d8-c1b2-d495-3e92d3928df3', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('1337b756-1d9a-fed3-ec76-5afd13bf651a', 'zoom', '01a2a0e2-12d9-0ea8-b703-28cc056c1b82', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('eb57aaa2-9318-041a-6a04-ddd6fb5a7533', 'meta', '01a2a0e2-12dd-2e6c-a00a-60d0ef48c39c', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-187c-786a7210c7b5', 'paddle', '01a2a0e2-12e1-ff6d-7638-394a7232e7a6', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-814c-7bd9ab6759a6', 'linear', '01a2a0e2-12e2-3e99-21cf-2d0295012123', '2026-12-23 03:11:40.258+00', '2126-11-29 03:11:40.258+00', false);
INSERT INTO postern.dedupe_keys VALUES ('01979082-0339-23f0-8fc4-cd3f446a754d', 'elevenlabs', '01a2a0e2-12e4-805d-0da4-9b99ba61bee8', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-0dce-ff9a418fe25d', 'hubspot', '01a2a0e2-12e7-85f4-e1cc-d0bf69a69153', '2026-12-23 03:11:40.262+00', '2126-11-29 03:11:40.262+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-6313-0cb606e87486', 'square', '01a2a0e2-12e9-7311-cb1d-ffc758284a92', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-a88f-b26cd7aaacb1', 'twitch', '01a2a0e2-12ec-8894-2fca-74bfbbbcae3f', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-10e8-41b815fbd2f9', 'pagerduty', '01a2a0e2-12ee-3ccb-6cb3-0527c723f981', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-001a-71569e779354', 'sentry', '01a2a0e2-12f1-20ca-14e7-7bc2d55764e1', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('6f42ee95-3c9f-e860-2fd4-4795d7f55bb4', 'openai', '01a2a0e2-12f3-881c-3a46-ef8f75cafcb1', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('268576d5-0a74-2ae1-ae1c-779d45aed190', 'openai', '01a2a0e2-12f4-8db1-c2ba-827f4f5094ee', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('7fd1c816-3eb7-2933-0222-ba0acb09423c', 'github', '01a2a0e2-12f7-1cd8-f175-5911b1c1758f', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('89d8e02c-5579-9e5c-242e-3bf9e0f655c7', 'by-rule', '01a2a0e2-12f8-c939-98e7-e6aba5e4f8e9', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3af87440-b837-bf37-4b3e-b9a71133525e', 'by-content', '01a2a0e2-12fa-6f3f-406c-6af9aa4722b4', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('a1af0302-31ca-2fd2-9b81-21c67107722e', 'ordered', '01a2a0e2-12fc-42b9-6ffe-a51da127c0a5', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('a94dd4d3-c2c6-d254-6972-5dbcaa4f18e1', 'ordered', '01a2a0e2-1301-b3a6-eb32-fb8acbdef115', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('656d3e8f-5442-38cd-5962-c6d80209045c', 'ordered', '01a2a0e2-1304-853c-ba09-e928b49a8a8c', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('f493047a-d0d3-d6b1-ba6d-5b228d8834fe', 'troubled', '01a2a0e2-1308-0461-23c3-5d77b658b50b', '2026-12-23 03:11:40+00', '2126-11-29 03:11:40+00', false);
INSERT INTO postern.dedupe_keys VALUES ('daea1549-8671-bd16-a398-47e653c2aca3', 'postern', '01a2a0e2-1686-36f0-23f1-d846809497c9', NULL, NULL, false);



INSERT INTO postern.deliveries VALUES ('01a2a0e2-12b0-c5ba-fc48-37a390394a24', 'sink', 0, 1, 'delivered', 0, 1, 1, 402484, NULL, false, NULL, '2026-12-23 03:11:40.214844+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12e1-ff6d-7638-394a7232e7a6', 'sink', 0, 15, 'delivered', 0, 1, 1, 201598, NULL, false, NULL, '2026-12-23 03:11:40.262243+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12e2-3e99-21cf-2d0295012123', 'sink', 0, 16, 'delivered', 0, 1, 1, 226955, NULL, false, NULL, '2026-12-23 03:11:40.26279+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12b3-6e0a-b169-d1ae28a54ed0', 'sink', 0, 2, 'delivered', 0, 1, 1, 157895, NULL, false, NULL, '2026-12-23 03:11:40.221053+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12e4-805d-0da4-9b99ba61bee8', 'sink', 0, 17, 'delivered', 0, 1, 1, 210834, NULL, false, NULL, '2026-12-23 03:11:40.265531+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12e7-85f4-e1cc-d0bf69a69153', 'sink', 0, 18, 'delivered', 0, 1, 1, 332502, NULL, false, NULL, '2026-12-23 03:11:40.267458+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12b8-2a20-4a7c-99a87c09673e', 'sink', 0, 3, 'delivered', 0, 1, 1, 159709, NULL, false, NULL, '2026-12-23 03:11:40.223129+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12bd-3d1f-49c7-dfa6f806ce97', 'sink', 0, 4, 'delivered', 0, 1, 1, 209201, NULL, false, NULL, '2026-12-23 03:11:40.228337+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12c0-29d4-61c0-397f93ecfa6b', 'sink', 0, 5, 'delivered', 0, 1, 1, 190406, NULL, false, NULL, '2026-12-23 03:11:40.230444+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12c2-33be-e297-3a619e26a2ce', 'sink', 0, 6, 'delivered', 0, 1, 1, 350706, NULL, false, NULL, '2026-12-23 03:11:40.232294+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-1301-b3a6-eb32-fb8acbdef115', 'held', 1, 31, 'pending', 0, 0, 0, 0, '6aece9ec-bf0e-0805-5059-dcb5616dfea5', true, NULL, NULL, NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12c5-e44d-2d2e-0408a9e8fe71', 'sink', 0, 7, 'delivered', 0, 1, 1, 933428, NULL, false, NULL, '2026-12-23 03:11:40.238605+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12cb-d6ca-3e98-702f115271d1', 'sink', 0, 8, 'delivered', 0, 1, 1, 530964, NULL, false, NULL, '2026-12-23 03:11:40.241552+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12fa-6f3f-406c-6af9aa4722b4', 'sink', 0, 27, 'delivered', 0, 1, 1, 106990, NULL, false, NULL, '2026-12-23 03:11:40.286841+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-1308-0461-23c3-5d77b658b50b', 'gone', 0, 36, 'dead', 1, 1, 2, 219952, NULL, false, NULL, '2026-12-23 03:11:40.315763+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12e9-7311-cb1d-ffc758284a92', 'sink', 0, 19, 'delivered', 0, 1, 1, 346669, NULL, false, NULL, '2026-12-23 03:11:40.270407+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12cf-d235-4ebe-5b513648ffd6', 'sink', 0, 9, 'delivered', 0, 1, 1, 119373, NULL, false, NULL, '2026-12-23 03:11:40.244676+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12d3-486b-8a28-08bc71ba4679', 'sink', 0, 10, 'delivered', 0, 1, 1, 103804, NULL, false, NULL, '2026-12-23 03:11:40.247627+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12d6-601f-6bc4-ef04eb0b1022', 'sink', 0, 11, 'delivered', 0, 1, 1, 227856, NULL, false, NULL, '2026-12-23 03:11:40.250312+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12d8-c1b2-d495-3e92d3928df3', 'sink', 0, 12, 'delivered', 0, 1, 1, 138419, NULL, false, NULL, '2026-12-23 03:11:40.251616+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12d9-0ea8-b703-28cc056c1b82', 'sink', 0, 13, 'delivered', 0, 1, 1, 128521, NULL, false, NULL, '2026-12-23 03:11:40.254984+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12ec-8894-2fca-74bfbbbcae3f', 'sink', 0, 20, 'delivered', 0, 1, 1, 174727, NULL, false, NULL, '2026-12-23 03:11:40.27275+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-1304-853c-ba09-e928b49a8a8c', 'held', 1, 33, 'pending', 0, 0, 0, 0, '6aece9ec-bf0e-0805-5059-dcb5616dfea5', true, NULL, NULL, NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12fc-42b9-6ffe-a51da127c0a5', 'sink', 0, 28, 'delivered', 0, 1, 1, 164378, NULL, false, NULL, '2026-12-23 03:11:40.291711+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12dd-2e6c-a00a-60d0ef48c39c', 'sink', 0, 14, 'delivered', 0, 1, 1, 140333, NULL, false, NULL, '2026-12-23 03:11:40.260434+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-1301-b3a6-eb32-fb8acbdef115', 'sink', 0, 30, 'delivered', 0, 1, 1, 212458, NULL, false, NULL, '2026-12-23 03:11:40.295041+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12ee-3ccb-6cb3-0527c723f981', 'sink', 0, 21, 'delivered', 0, 1, 1, 618998, NULL, false, NULL, '2026-12-23 03:11:40.276298+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12f1-20ca-14e7-7bc2d55764e1', 'sink', 0, 22, 'delivered', 0, 1, 1, 145863, NULL, false, NULL, '2026-12-23 03:11:40.277177+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12f3-881c-3a46-ef8f75cafcb1', 'sink', 0, 23, 'delivered', 0, 1, 1, 151714, NULL, false, NULL, '2026-12-23 03:11:40.278022+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-1304-853c-ba09-e928b49a8a8c', 'sink', 0, 32, 'delivered', 0, 1, 1, 216485, NULL, false, NULL, '2026-12-23 03:11:40.297452+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12f4-8db1-c2ba-827f4f5094ee', 'sink', 0, 24, 'delivered', 0, 1, 1, 768178, NULL, false, NULL, '2026-12-23 03:11:40.281626+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12f7-1cd8-f175-5911b1c1758f', 'sink', 0, 25, 'delivered', 0, 1, 1, 433581, NULL, false, NULL, '2026-12-23 03:11:40.282587+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12f8-c939-98e7-e6aba5e4f8e9', 'sink', 0, 26, 'delivered', 0, 1, 1, 800107, NULL, false, NULL, '2026-12-23 03:11:40.284654+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-12fc-42b9-6ffe-a51da127c0a5', 'held', 1, 29, 'pending', 0, 0, 0, 0, '6aece9ec-bf0e-0805-5059-dcb5616dfea5', false, NULL, NULL, NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0e2-1308-0461-23c3-5d77b658b50b', 'failing', 1, 35, 'pending', 1, 1, 2, 195926, NULL, false, '2096-10-08 22:29:49.352509+00', NULL, NULL, NULL, DEFAULT);



INSERT INTO postern.events VALUES ('01a2a0e2-12b0-c5ba-fc48-37a390394a24', 'epithre', 'epithre', '\x62617463682e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '595e82d4', 1797995500, 0, '2026-12-23 03:11:40.208+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286570697468726529"}', 0, 417, '3d5ca53b-aac8-975b-509b-299d76a7f38f', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12b3-6e0a-b169-d1ae28a54ed0', 'wavis', 'wavis', '\x636f6d707574655f636f6d706c657465', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '15b1b0d0', 1797995500, 0, '2026-12-23 03:11:40.211+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e7428776176697329"}', 0, 505, '3d5ca53b-aac8-975b-91f6-8452c19df3dd', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12b8-2a20-4a7c-99a87c09673e', 'thunderbit', 'thunderbit', '\x62617463682e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '586a2e46', 1797995500, 0, '2026-12-23 03:11:40.216+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74287468756e64657262697429"}', 0, 412, '3d5ca53b-aac8-975b-795d-e66eb4da0c4c', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12bd-3d1f-49c7-dfa6f806ce97', 'cerebrium', 'cerebrium', '\x66756e6374696f6e2e726573706f6e7365', '\x73616d706c65', '\x', '\x73616d706c65', 'bd6703ab', 1797995500, 0, '2026-12-23 03:11:40.221+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742863657265627269756d29"}', 0, 328, '3d5ca53b-aac8-975b-62c1-8ca2f2991214', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12c0-29d4-61c0-397f93ecfa6b', 'openai', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '3f6b1dc6', 1797995500, 0, '2026-12-23 03:11:40.224+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f70656e616929"}', 0, 310, '3d5ca53b-aac8-975b-3528-12c80506cfb3', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12c2-33be-e297-3a619e26a2ce', 'standard', 'standard', '\x6f726465722e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', 'beb2cd19', 1797995500, 0, '2026-12-23 03:11:40.226+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74287374616e6461726429"}', 0, 380, '3d5ca53b-aac8-975b-8511-bf88186dd7a6', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12c5-e44d-2d2e-0408a9e8fe71', 'anthropic', 'anthropic', '\x73657373696f6e2e7374617475735f69646c6564', '\x73616d706c65', '\x', '\x73616d706c65', '0fde4531', 1797995500, 0, '2026-12-23 03:11:40.229+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e7428616e7468726f70696329"}', 0, 416, '3d5ca53b-aac8-975b-b161-91973a1f1e4c', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12cb-d6ca-3e98-702f115271d1', 'github', 'github', '\x6973737565732e6f70656e6564', '\x73616d706c65', '\x', '\x73616d706c65', '4466868a', 1797995500, 235000000, '2026-12-23 03:11:40.235+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742867697468756229"}', 0, 319, '3d5ca53b-aac8-975b-301b-ac04f863f3cc', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12cf-d235-4ebe-5b513648ffd6', 'gitlab', 'gitlab', '\x70757368', '\x73616d706c65', '\x', '\x73616d706c65', '72930f52', 1797995500, 239000000, '2026-12-23 03:11:40.239+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286769746c616229"}', 0, 331, '3d5ca53b-aac8-975b-84f4-c7c7b257103e', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12d3-486b-8a28-08bc71ba4679', 'slack', 'slack', '\x6170705f6d656e74696f6e', '\x73616d706c65', '\x', '\x73616d706c65', '72fd574f', 1797995500, 0, '2026-12-23 03:11:40.243+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e7428736c61636b29"}', 0, 345, '3d5ca53b-aac8-975b-5004-bb1edd5852f3', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12d6-601f-6bc4-ef04eb0b1022', 'shopify', 'shopify', '\x6f72646572732f70616964', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '69ee66ff', 1797995500, 246000000, '2026-12-23 03:11:40.246+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742873686f7069667929"}', 0, 298, '3d5ca53b-aac8-975b-f32b-23cb5388a933', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12d8-c1b2-d495-3e92d3928df3', 'twilio', 'twilio', '\x756e6b6e6f776e', '\x73616d706c65', '\x', '\x73616d706c65', '9569e5b2', 1797995500, 248000000, '2026-12-23 03:11:40.248+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74287477696c696f29"}', 0, 265, '3d5ca53b-aac8-975b-dc61-f0326950aff4', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12d9-0ea8-b703-28cc056c1b82', 'zoom', 'zoom', '\x7265636f7264696e672e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x', 'cd34520f', 1797995500, 249000000, '2026-12-23 03:11:40.249+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74287a6f6f6d29"}', 0, 339, '1337b756-1d9a-fed3-ec76-5afd13bf651a', 4421590609857910619, NULL);
INSERT INTO postern.events VALUES ('01a2a0e2-12dd-2e6c-a00a-60d0ef48c39c', 'meta', 'meta', '\x70616765', '\x73616d706c65', '\x', '\x', '4367feaa', 1797995500, 0, '2026-12-23 03:11:40.253+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286d65746129"}', 0, 271, 'eb57aaa2-9318-041a-6a04-ddd6fb5a7533', 4421590609857910619, NULL);
INSERT INTO postern.events VALUES ('01a2a0e2-12e1-ff6d-7638-394a7232e7a6', 'paddle', 'paddle', '\x7472616e73616374696f6e2e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '1e700840', 1797995500, 0, '2026-12-23 03:11:40.257+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e7428706164646c6529"}', 0, 328, '3d5ca53b-aac8-975b-187c-786a7210c7b5', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12e2-3e99-21cf-2d0295012123', 'linear', 'linear', '\x4973737565', '\x73616d706c65', '\x', '\x73616d706c65', '3389bdcf', 1797995500, 0, '2026-12-23 03:11:40.258+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286c696e65617229"}', 0, 354, '3d5ca53b-aac8-975b-814c-7bd9ab6759a6', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12e4-805d-0da4-9b99ba61bee8', 'elevenlabs', 'elevenlabs', '\x706f73745f63616c6c5f7472616e736372697074696f6e', '\x73616d706c65', '\x', '\x', '7a6f2a36', 1797995500, 0, '2026-12-23 03:11:40.26+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e7428656c6576656e6c61627329"}', 0, 311, '01979082-0339-23f0-8fc4-cd3f446a754d', 4421590609857910619, NULL);
INSERT INTO postern.events VALUES ('01a2a0e2-12e7-85f4-e1cc-d0bf69a69153', 'hubspot', 'hubspot', '\x636f6e746163742e6372656174696f6e', '\x73616d706c65', '\x', '\x73616d706c65', '636ab041', 1797995500, 262000000, '2026-12-23 03:11:40.263+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742868756273706f7429"}', 0, 321, '3d5ca53b-aac8-975b-0dce-ff9a418fe25d', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12e9-7311-cb1d-ffc758284a92', 'square', 'square', '\x7061796d656e742e63726561746564', '\x73616d706c65', '\x', '\x73616d706c65', '9d271beb', 1797995500, 0, '2026-12-23 03:11:40.265+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742873717561726529"}', 0, 310, '3d5ca53b-aac8-975b-6313-0cb606e87486', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12ec-8894-2fca-74bfbbbcae3f', 'twitch', 'twitch', '\x73747265616d2e6f6e6c696e65', '\x73616d706c65', '\x', '\x73616d706c65', 'f288bb8a', 1797995500, 268000000, '2026-12-23 03:11:40.268+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742874776974636829"}', 0, 518, '3d5ca53b-aac8-975b-a88f-b26cd7aaacb1', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12ee-3ccb-6cb3-0527c723f981', 'pagerduty', 'pagerduty', '\x696e636964656e742e747269676765726564', '\x73616d706c65', '\x', '\x73616d706c65', '16ca9434', 1797995500, 0, '2026-12-23 03:11:40.27+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742870616765726475747929"}', 0, 326, '3d5ca53b-aac8-975b-10e8-41b815fbd2f9', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12f1-20ca-14e7-7bc2d55764e1', 'sentry', 'sentry', '\x69737375652e63726561746564', '\x73616d706c65', '\x', '\x73616d706c65', 'fa5d74b9', 1797995500, 273000000, '2026-12-23 03:11:40.273+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742873656e74727929"}', 0, 289, '3d5ca53b-aac8-975b-001a-71569e779354', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0e2-12f3-881c-3a46-ef8f75cafcb1', 'openai', 'openai', '\x7a6970706564', '\x', '\x', '\x7a6970706564', '3f6b1dc6', 1797995500, 275000000, '2026-12-23 03:11:40.275+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f70656e616929"}', 0, 239, '6f42ee95-3c9f-e860-2fd4-4795d7f55bb4', NULL, 8017232611407554657);
INSERT INTO postern.events VALUES ('01a2a0e2-12f4-8db1-c2ba-827f4f5094ee', 'openai', 'openai', '\x756e6b6e6f776e', '\x', '\x', '\x62696e617279', '3f6b1dc6', 1797995500, 276000000, '2026-12-23 03:11:40.276+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f70656e616929"}', 0, 199, '268576d5-0a74-2ae1-ae1c-779d45aed190', NULL, 2775755402719275745);
INSERT INTO postern.events VALUES ('01a2a0e2-12f7-1cd8-f175-5911b1c1758f', 'github', 'github', '\x6973737565732e636c6f736564', '\x', '\x', '\x666f726d', '4466868a', 1797995500, 279000000, '2026-12-23 03:11:40.279+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742867697468756229"}', 0, 280, '7fd1c816-3eb7-2933-0222-ba0acb09423c', NULL, 9210362710816401715);
INSERT INTO postern.events VALUES ('01a2a0e2-12f8-c939-98e7-e6aba5e4f8e9', 'by-rule', 'openai', '\x756e6b6e6f776e', '\x', '\x', '\x72756c65', '48271421', 1797995500, 280000000, '2026-12-23 03:11:40.28+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742862792d72756c6529"}', 0, 218, '89d8e02c-5579-9e5c-242e-3bf9e0f655c7', NULL, -7376248567896297331);
INSERT INTO postern.events VALUES ('01a2a0e2-12fa-6f3f-406c-6af9aa4722b4', 'by-content', 'github', '\x6973737565732e6f70656e6564', '\x636f6e74656e74', '\x', '\x636f6e74656e74', 'a3348a94', 1797995500, 282000000, '2026-12-23 03:11:40.282+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742862792d636f6e74656e7429"}', 0, 321, '3af87440-b837-bf37-4b3e-b9a71133525e', 6398890963284197993, 6398890963284197993);
INSERT INTO postern.events VALUES ('01a2a0e2-12fc-42b9-6ffe-a51da127c0a5', 'ordered', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x6669727374', '\x737563636565646564', '\x6669727374', '71004a88', 1797995500, 0, '2026-12-23 03:11:40.284+00', '{"\\x616c6c","\\x6f726465726564"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f72646572656429"}', 0, 307, 'a1af0302-31ca-2fd2-9b81-21c67107722e', -6796210004718637101, -6796210004718637101);
INSERT INTO postern.events VALUES ('01a2a0e2-1686-36f0-23f1-d846809497c9', 'postern', 'postern', '\x616c61726d2e64656c69766572795f64656164', '\x676f6e65', '\x', '\x', '', 1797995501, 185000000, '2026-12-23 03:11:41.19+00', NULL, NULL, 0, 255, 'daea1549-8671-bd16-a398-47e653c2aca3', -3370182387441023519, NULL);
INSERT INTO postern.events VALUES ('01a2a0e2-1301-b3a6-eb32-fb8acbdef115', 'ordered', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x7365636f6e64', '\x737563636565646564', '\x7365636f6e64', '71004a88', 1797995500, 0, '2026-12-23 03:11:40.289+00', '{"\\x616c6c","\\x6f726465726564"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f72646572656429"}', 0, 310, 'a94dd4d3-c2c6-d254-6972-5dbcaa4f18e1', -6247103102122012075, -6247103102122012075);
INSERT INTO postern.events VALUES ('01a2a0e2-1304-853c-ba09-e928b49a8a8c', 'ordered', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x7468697264', '\x737563636565646564', '\x7468697264', '71004a88', 1797995500, 0, '2026-12-23 03:11:40.292+00', '{"\\x616c6c","\\x6f726465726564"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f72646572656429"}', 0, 307, '656d3e8f-5442-38cd-5962-c6d80209045c', 7308566555607054541, 7308566555607054541);
INSERT INTO postern.events VALUES ('01a2a0e2-1308-0461-23c3-5d77b658b50b', 'troubled', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x74726f75626c6564', '\x737563636565646564', '\x74726f75626c6564', '124bb2fb', 1797995500, 0, '2026-12-23 03:11:40.296+00', '{"\\x74726f75626c65"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742874726f75626c656429"}', 1, 316, 'f493047a-d0d3-d6b1-ba6d-5b228d8834fe', -823309381342603599, -823309381342603599);



INSERT INTO postern.horizons VALUES ('ancient', '2001-01-01 00:00:00+00');



INSERT INTO postern.leader VALUES ('', '-infinity');



INSERT INTO postern.rejections VALUES ('01a2a0e2-170d-eaa5-d04f-b2f118fb03b2', '\x737472697065', '\x2f686f6f6b732f737472697065', '\x3132372e302e302e31', '\x696e76616c69645f7369676e6174757265', '\x77726f6e67207369676e61747572653a205374726970652d5369676e6174757265206d617463686573206e6f20736563726574', '2026-12-23 03:11:41.325961+00', '2026-12-23 03:11:41.325961+00', 1, '7e9d2b15-e907-c814-b471-9c8d75421828', true, true, 149, 337, '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313439","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x5374726970652d5369676e6174757265","\\x743d313739373939353530312c76313d33393034626133323530356639306665326633613565373563373665316662323431313263366235346435343039343237363962376632366630333032393832","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226964223a2272656675736564222c226f626a656374223a226576656e74222c2263726561746564223a313739373939353530312c2274797065223a22696e766f6963652e70616964222c2264617461223a7b226f626a656374223a7b226964223a2272656675736564222c226f626a656374223a22696e766f696365222c22616d6f756e745f70616964223a343930307d7d7d', false, false);
INSERT INTO postern.rejections VALUES ('01a2a0e2-170e-291f-d01b-c4ce8300cc21', '\x746f6b656e', '\x2f686f6f6b732f746f6b656e', '\x3132372e302e302e31', '\x696e76616c69645f7369676e6174757265', '\x77726f6e67207369676e61747572653a2074686520717565727920706172616d65746572206b6579206d617463686573206e6f20736563726574', '2026-12-23 03:11:41.326168+00', '2026-12-23 03:11:41.326168+00', 1, '68f54387-5c2c-4b58-b6ef-3f08718eda8b', true, true, 2, 217, '{"\\x506f737465726e207365616c","\\x746f6b656e3d3064666330636666656638343839306236366430326466376232373230313063326230336564323734373333386432356264393030613831653161343462306426746f6b656e3d30646663306366666566383438393062363664303264663762323732303130633262303365643237343733333864323562643930306138316531613434623064","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x32","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b7d', false, false);



INSERT INTO postern.requests VALUES ('01a2a0e2-12b0-c5ba-fc48-37a390394a24', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x457069746872652d4576656e74","\\x62617463682e636f6d706c65746564","\\x457069746872652d5369676e6174757265","\\x743d313739373939353530302c76313d66623530623065366436323962313135386133613335666665393239346632636361366664306261613833306434393135336432626161383662306663343234","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x323030"}', '\x7b226576656e74223a2262617463682e636f6d706c65746564222c2263726561746564223a313739373939353530302c2264617461223a7b226964223a2273616d706c65222c22737461747573223a22636f6d706c65746564222c22656e64706f696e74223a222f76312f656d62656464696e6773222c22726571756573745f636f756e7473223a7b22746f74616c223a3235302c22636f6d706c65746564223a3235302c226661696c6564223a307d2c22746f74616c5f636f73745f696472223a383430307d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12b3-6e0a-b169-d1ae28a54ed0', '{"\\x582d57617669732d4576656e742d54797065","\\x636f6d707574655f636f6d706c657465","\\x582d57617669732d5369676e6174757265","\\x7368613235363d63633535376134653234306261613039353931396231373733303963393432613564393261316134313061646638613565333765383464306536383133376463","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x323636","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d57617669732d44656c69766572792d4964","\\x73616d706c65"}', '\x7b2264656c69766572795f6964223a2273616d706c65222c226576656e745f74797065223a22636f6d707574655f636f6d706c657465222c226163636f756e745f6964223a22616363745f73616d706c65222c2274696d657374616d70223a22323032362d31322d32335430333a31313a34305a222c2264617461223a7b226a6f625f6964223a2273616d706c65222c226f7065726174696f6e223a226d756c7469706c79222c22726573756c745f636970686572746578745f6964223a2263745f73616d706c65222c22636f6d707574655f74696d655f6d73223a3138342c22636f73745f6a7079223a332c226e6f6973655f6275646765745f72656d61696e696e67223a36317d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12b8-2a20-4a7c-99a87c09673e', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313838","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d576562686f6f6b2d4576656e74","\\x62617463682e636f6d706c65746564","\\x582d576562686f6f6b2d5369676e6174757265","\\x7368613235363d464f414374697044755a5375723672584c4f676d7434666c6a68714b764b59342b35534a6130354d4179303d","\\x582d576562686f6f6b2d54696d657374616d70","\\x31373937393935353030323136"}', '\x7b226964223a2273616d706c65222c226a6f6254797065223a2262617463685f64697374696c6c222c22737461747573223a22434f4d504c45544544222c22746f74616c223a31322c22636f6d706c65746564223a31322c226661696c6564223a302c226372656469747355736564223a31322c22637265617465644174223a22323032362d31322d32335430333a31313a34305a222c22636f6d706c657465644174223a22323032362d31322d32335430333a31313a34305a227d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12bd-3d1f-49c7-dfa6f806ce97', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d43657265627269756d2d576562686f6f6b2d5369676e6174757265","\\x76312c32643766616133313935313864343932383337623863356437383434326630343864346435306334633364326263383966633530316632306239636133626165","\\x582d43657265627269756d2d576562686f6f6b2d54696d657374616d70","\\x31373937393935353030","\\x582d526571756573742d4964","\\x73616d706c65","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3834"}', '\x7b2272756e5f6964223a2273616d706c65222c22726573756c74223a7b226c6162656c223a226865726f6e222c22636f6e666964656e6365223a302e39377d2c2272756e5f74696d655f6d73223a3431322e367d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12c0-29d4-61c0-397f93ecfa6b', '{"\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313131","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x73616d706c65","\\x576562686f6f6b2d5369676e6174757265","\\x76312c425355364f344564726a70616550466f765064344861674877756c4441462b49344c73456477796a496f733d"}', '\x7b226964223a226576745f73616d706c65222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739373939353530302c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12c2-33be-e297-3a619e26a2ce', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x537669782d4964","\\x73616d706c65","\\x576562686f6f6b2d4964","\\x73616d706c65","\\x576562686f6f6b2d5369676e6174757265","\\x76312c7073516e76637845704f546c4e576d6357745a5849516443755230654b73763738714c702b7541553578773d","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3834","\\x537669782d5369676e6174757265","\\x76312c7073516e76637845704f546c4e576d6357745a5849516443755230654b73763738714c702b7541553578773d","\\x537669782d54696d657374616d70","\\x31373937393935353030","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030"}', '\x7b2274797065223a226f726465722e636f6d706c65746564222c2274696d657374616d70223a22323032362d31322d32335430333a31313a34305a222c2264617461223a7b226964223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12c5-e44d-2d2e-0408a9e8fe71', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313139","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x537669782d4964","\\x73616d706c65","\\x537669782d5369676e6174757265","\\x76312c446334374843766e4e77524d544d524e3139435755766f596764477a31587a4f635032514631732b684c383d","\\x576562686f6f6b2d4964","\\x73616d706c65","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030","\\x537669782d54696d657374616d70","\\x31373937393935353030","\\x576562686f6f6b2d5369676e6174757265","\\x76312c446334374843766e4e77524d544d524e3139435755766f596764477a31587a4f635032514631732b684c383d","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b2274797065223a226576656e74222c226964223a2273616d706c65222c22637265617465645f6174223a22323032362d31322d32335430333a31313a34305a222c2264617461223a7b2274797065223a2273657373696f6e2e7374617475735f69646c6564222c226964223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12cb-d6ca-3e98-702f115271d1', '{"\\x582d4769746875622d44656c6976657279","\\x73616d706c65","\\x582d4769746875622d4576656e74","\\x697373756573","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d30303131616663643430333135613961653433643161656132323665663739386466643136353266313836646632336233333831363739616237613961383636","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3935","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b22616374696f6e223a226f70656e6564222c226973737565223a7b226e756d626572223a372c227469746c65223a22412073616d706c65227d2c227265706f7369746f7279223a7b2266756c6c5f6e616d65223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12cf-d235-4ebe-5b513648ffd6', '{"\\x436f6e74656e742d4c656e677468","\\x3839","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x4964656d706f74656e63792d4b6579","\\x73616d706c65","\\x576562686f6f6b2d4964","\\x73616d706c65","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030","\\x582d4769746c61622d4576656e74","\\x5075736820486f6f6b","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x576562686f6f6b2d5369676e6174757265","\\x76312c384153674d62526275752b6c4243664771776a32476d6c394946686a7350383166342f4f747a78785142303d","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226f626a6563745f6b696e64223a2270757368222c22726566223a22726566732f68656164732f6d61696e222c2270726f6a656374223a7b22706174685f776974685f6e616d657370616365223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12d3-486b-8a28-08bc71ba4679', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313334","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d536c61636b2d526571756573742d54696d657374616d70","\\x31373937393935353030","\\x582d536c61636b2d5369676e6174757265","\\x76303d66333032663430316561613264633864363963613631336361316261306237613637353938383533383039333062383464366637393964383436653964303038"}', '\x7b2274797065223a226576656e745f63616c6c6261636b222c226576656e745f6964223a2273616d706c65222c226576656e745f74696d65223a313739373939353530302c226576656e74223a7b2274797065223a226170705f6d656e74696f6e222c226368616e6e656c223a2273616d706c65222c2274657874223a2268656c6c6f227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12d6-601f-6bc4-ef04eb0b1022', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3930","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d53686f706966792d486d61632d536861323536","\\x70766a7453544d3753623475304c6f447a6a493869687133434d34552b7a3278436f386876767a423337633d","\\x582d53686f706966792d546f706963","\\x6f72646572732f70616964","\\x582d53686f706966792d576562686f6f6b2d4964","\\x73616d706c65"}', '\x7b226964223a2273616d706c65222c22637265617465645f6174223a22323032362d31322d32335430333a31313a34305a222c22746f74616c5f7072696365223a2234392e3030222c2263757272656e6379223a22455552227d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12d8-c1b2-d495-3e92d3928df3', '{"\\x582d5477696c696f2d5369676e6174757265","\\x4b706445716b6d7255696e4733417133476833754c4452315657513d","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3739","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f782d7777772d666f726d2d75726c656e636f646564","\\x492d5477696c696f2d4964656d706f74656e63792d546f6b656e","\\x73616d706c65"}', '\x4d6573736167655369643d73616d706c65264d6573736167655374617475733d64656c6976657265642646726f6d3d253242313530303535353030303626546f3d2532423135303035353530303031', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12d9-0ea8-b703-28cc056c1b82', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313334","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d5a6d2d526571756573742d54696d657374616d70","\\x31373937393935353030","\\x582d5a6d2d5369676e6174757265","\\x76303d65363731326262386533316164616263613362343861386163623135656365383532363830343930326530653230636635356361356664303663623733303763","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226576656e74223a227265636f7264696e672e636f6d706c65746564222c226576656e745f7473223a313739373939353530303234392c227061796c6f6164223a7b226163636f756e745f6964223a2273616d706c65222c226f626a656374223a7b226964223a2273616d706c65222c22746f706963223a22506c616e6e696e67227d7d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12dd-2e6c-a00a-60d0ef48c39c', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3930","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d63336439383165623365666562343038636439633238666534333934306666306131346537363637623638306262366535626332653730396637383935636639","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226f626a656374223a2270616765222c22656e747279223a5b7b226964223a2273616d706c65222c2274696d65223a313739373939353530302c226368616e676573223a5b7b226669656c64223a2266656564227d5d7d5d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12e1-ff6d-7638-394a7232e7a6', '{"\\x436f6e74656e742d4c656e677468","\\x313339","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x506164646c652d5369676e6174757265","\\x74733d313739373939353530303b68313d33636335333136303665383335363633343639663233306234633736393231396532636565383435613761313735393666626235643061396366323130613465","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31"}', '\x7b226576656e745f6964223a2273616d706c65222c226576656e745f74797065223a227472616e73616374696f6e2e636f6d706c65746564222c226f636375727265645f6174223a22323032362d31322d32335430333a31313a34305a222c2264617461223a7b226964223a2273616d706c65222c22737461747573223a22636f6d706c65746564227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12e2-3e99-21cf-2d0295012123', '{"\\x4c696e6561722d4576656e74","\\x4973737565","\\x4c696e6561722d5369676e6174757265","\\x39643939343563643666613065396334363364613666363335633964363437303433653064663264363936316464353163663164633865643636623663626137","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313434","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x4c696e6561722d44656c6976657279","\\x73616d706c65"}', '\x7b22616374696f6e223a22637265617465222c2274797065223a224973737565222c22637265617465644174223a22323032362d31322d32335430333a31313a34305a222c2264617461223a7b226964223a2273616d706c65222c227469746c65223a22412073616d706c65227d2c22776562686f6f6b54696d657374616d70223a313739373939353530303235387d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12e4-805d-0da4-9b99ba61bee8', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313139","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x456c6576656e6c6162732d5369676e6174757265","\\x743d313739373939353530302c76303d63663130653964613062656262393734326366643931326465323338643966343365313436663432626366333261663335316231656332383466626235396662","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b2274797065223a22706f73745f63616c6c5f7472616e736372697074696f6e222c226576656e745f74696d657374616d70223a313739373939353530302c2264617461223a7b226167656e745f6964223a2273616d706c65222c22636f6e766572736174696f6e5f6964223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12e7-85f4-e1cc-d0bf69a69153', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313235","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d48756273706f742d526571756573742d54696d657374616d70","\\x31373937393935353030323632","\\x582d48756273706f742d5369676e61747572652d5633","\\x62485333752b5a325a762b476d353443384442516569317944475145323073616c735a45552f796b4b43343d","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226576656e744964223a2273616d706c65222c22737562736372697074696f6e54797065223a22636f6e746163742e6372656174696f6e222c226f626a6563744964223a2273616d706c65222c226f636375727265644174223a313739373939353530303236322c22617474656d70744e756d626572223a307d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-1308-0461-23c3-5d77b658b50b', '{"\\x576562686f6f6b2d5369676e6174757265","\\x76312c6c6838524b6e332b427768516774444e7a3579574b70706b46326d704c736a7664323134627668525345383d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313135","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x74726f75626c6564"}', '\x7b226964223a226576745f74726f75626c6564222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739373939353530302c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a2274726f75626c6564227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12e9-7311-cb1d-ffc758284a92', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d5371756172652d486d61637368613235362d5369676e6174757265","\\x723641433044704b7a46376263597a4e7846583567536f47703445435a4539766b456e7532692f364d796b3d","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313435"}', '\x7b226d65726368616e745f6964223a2273616d706c65222c2274797065223a227061796d656e742e63726561746564222c226576656e745f6964223a2273616d706c65222c22637265617465645f6174223a22323032362d31322d32335430333a31313a34305a222c2264617461223a7b2274797065223a227061796d656e74222c226964223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12ec-8894-2fca-74bfbbbcae3f', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313531","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x5477697463682d4576656e747375622d4d6573736167652d4964","\\x73616d706c65","\\x5477697463682d4576656e747375622d4d6573736167652d5369676e6174757265","\\x7368613235363d62356135306266323864373034343337303233643332306133613461336634643761616433326366633866376130653262616265663036626332396166393561","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x5477697463682d4576656e747375622d4d6573736167652d54696d657374616d70","\\x323032362d31322d32335430333a31313a34305a","\\x5477697463682d4576656e747375622d4d6573736167652d54797065","\\x6e6f74696669636174696f6e","\\x5477697463682d4576656e747375622d537562736372697074696f6e2d54797065","\\x73747265616d2e6f6e6c696e65"}', '\x7b22737562736372697074696f6e223a7b226964223a2273616d706c65222c2274797065223a2273747265616d2e6f6e6c696e65222c22737461747573223a22656e61626c6564227d2c226576656e74223a7b2262726f61646361737465725f757365725f6964223a2273616d706c65222c22737461727465645f6174223a22323032362d31322d32335430333a31313a34305a227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12ee-3ccb-6cb3-0527c723f981', '{"\\x436f6e74656e742d4c656e677468","\\x313436","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d5061676572647574792d5369676e6174757265","\\x76313d37316133373264393636653535643266616331653034626561353738316534616163646136373431323338653661363039326533633361356536623236323338","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31"}', '\x7b226576656e74223a7b226964223a2273616d706c65222c226576656e745f74797065223a22696e636964656e742e747269676765726564222c227265736f757263655f74797065223a22696e636964656e74222c226f636375727265645f6174223a22323032362d31322d32335430333a31313a34305a222c2264617461223a7b226964223a2273616d706c65227d7d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12f1-20ca-14e7-7bc2d55764e1', '{"\\x53656e7472792d486f6f6b2d5369676e6174757265","\\x66636135323937353630633638626438303564316636373235623764653434303065396633623830323861363431336238306436653133353365396136313362","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3732","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x526571756573742d4964","\\x73616d706c65","\\x53656e7472792d486f6f6b2d5265736f75726365","\\x6973737565"}', '\x7b22616374696f6e223a2263726561746564222c2264617461223a7b226973737565223a7b226964223a2273616d706c65222c227469746c65223a22412073616d706c65227d7d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12f3-881c-3a46-ef8f75cafcb1', '{"\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3431","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x7a6970706564","\\x576562686f6f6b2d5369676e6174757265","\\x76312c4837306f744569397561333834314d634c5573504178772f6b7854774d76777a7333515671456245624e773d"}', '\x1f8b08000000000000ffaa562aa92c4855b252aaca2c28484d51aa05040000ffff52291a5c11000000', true, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12f4-8db1-c2ba-827f4f5094ee', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x32","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x62696e617279","\\x576562686f6f6b2d5369676e6174757265","\\x76312c4b67373866532f66694d6b7274786f2b436c562f47384e4a6b4355784258784a4f5a4c79754d52355470673d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x00ff', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12f7-1cd8-f175-5911b1c1758f', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f782d7777772d666f726d2d75726c656e636f646564","\\x582d4769746875622d44656c6976657279","\\x666f726d","\\x582d4769746875622d4576656e74","\\x697373756573","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d37653434633836353336373835346430326438306136636366343839346335633337623966376233383861393934313666363639643262363536353934313962","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3431"}', '\x7061796c6f61643d253742253232616374696f6e253232253341253232636c6f736564253232253744', false, true);
INSERT INTO postern.requests VALUES ('01a2a0e2-12f8-c939-98e7-e6aba5e4f8e9', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3232","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x72756c65","\\x576562686f6f6b2d5369676e6174757265","\\x76312c6d4a6f556a58742b5769566e5042313657456f69373836554d6e5662634b393336514845386f5330514c343d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030"}', '\x7b226e223a393030373139393235343734303939337d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12fa-6f3f-406c-6af9aa4722b4', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3936","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d4769746875622d44656c6976657279","\\x636f6e74656e74","\\x582d4769746875622d4576656e74","\\x697373756573","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d66356231613662346135313837643663356164356661316439623663393362616230643062356466613533316631613863343031336530336432396132643633","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b22616374696f6e223a226f70656e6564222c226973737565223a7b226e756d626572223a372c227469746c65223a22412073616d706c65227d2c227265706f7369746f7279223a7b2266756c6c5f6e616d65223a22636f6e74656e74227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-1686-36f0-23f1-d846809497c9', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22322064656c6976657269657320746f20676f6e6520646965643b20746865206c61737420617474656d707420676f7420737461747573203431302e204d656e64207468652063617573652c207468656e2072756e3a20706f737465726e207265706c6179202d2d74617267657420676f6e65202d2d7374617475732064656164222c22746172676574223a22676f6e65222c22636f756e74223a322c226576656e74223a226576745f30314d414745343452383048474a374754584559563548443842222c227374617475735f636f6465223a3431307d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-12fc-42b9-6ffe-a51da127c0a5', '{"\\x576562686f6f6b2d5369676e6174757265","\\x76312c48734456694b64346f55335354665239523965494f4545532f68503737504b626d536c62367579773973593d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313039","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x6669727374"}', '\x7b226964223a226576745f6669727374222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739373939353530302c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a226669727374227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-1301-b3a6-eb32-fb8acbdef115', '{"\\x576562686f6f6b2d5369676e6174757265","\\x76312c30347235502b587839616e3877615162556376362f53363636357a6d61667872306d354e4b4269736470673d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313131","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x7365636f6e64"}', '\x7b226964223a226576745f7365636f6e64222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739373939353530302c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a227365636f6e64227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0e2-1304-853c-ba09-e928b49a8a8c', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313039","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x7468697264","\\x576562686f6f6b2d5369676e6174757265","\\x76312c5a666b59696a546f45434d4132754f6852374254504f7158337968584368557868425257664775615874673d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393935353030","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226964223a226576745f7468697264222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739373939353530302c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a227468697264227d7d', false, false);



INSERT INTO postern.schema_version VALUES (1);



INSERT INTO postern.secret_uses VALUES ('anthropic', '0fde4531', 1, '2026-12-23 03:11:40.229+00');
INSERT INTO postern.secret_uses VALUES ('by-content', 'a3348a94', 1, '2026-12-23 03:11:40.282+00');
INSERT INTO postern.secret_uses VALUES ('by-rule', '48271421', 1, '2026-12-23 03:11:40.28+00');
INSERT INTO postern.secret_uses VALUES ('cerebrium', 'bd6703ab', 1, '2026-12-23 03:11:40.221+00');
INSERT INTO postern.secret_uses VALUES ('elevenlabs', '7a6f2a36', 1, '2026-12-23 03:11:40.26+00');
INSERT INTO postern.secret_uses VALUES ('epithre', '595e82d4', 1, '2026-12-23 03:11:40.208+00');
INSERT INTO postern.secret_uses VALUES ('github', '4466868a', 2, '2026-12-23 03:11:40.279+00');
INSERT INTO postern.secret_uses VALUES ('gitlab', '72930f52', 1, '2026-12-23 03:11:40.239+00');
INSERT INTO postern.secret_uses VALUES ('hubspot', '636ab041', 1, '2026-12-23 03:11:40.263+00');
INSERT INTO postern.secret_uses VALUES ('linear', '3389bdcf', 1, '2026-12-23 03:11:40.258+00');
INSERT INTO postern.secret_uses VALUES ('meta', '4367feaa', 1, '2026-12-23 03:11:40.253+00');
INSERT INTO postern.secret_uses VALUES ('openai', '3f6b1dc6', 3, '2026-12-23 03:11:40.276+00');
INSERT INTO postern.secret_uses VALUES ('ordered', '71004a88', 3, '2026-12-23 03:11:40.292+00');
INSERT INTO postern.secret_uses VALUES ('paddle', '1e700840', 1, '2026-12-23 03:11:40.257+00');
INSERT INTO postern.secret_uses VALUES ('pagerduty', '16ca9434', 1, '2026-12-23 03:11:40.27+00');
INSERT INTO postern.secret_uses VALUES ('sentry', 'fa5d74b9', 1, '2026-12-23 03:11:40.273+00');
INSERT INTO postern.secret_uses VALUES ('shopify', '69ee66ff', 1, '2026-12-23 03:11:40.246+00');
INSERT INTO postern.secret_uses VALUES ('slack', '72fd574f', 1, '2026-12-23 03:11:40.243+00');
INSERT INTO postern.secret_uses VALUES ('square', '9d271beb', 1, '2026-12-23 03:11:40.265+00');
INSERT INTO postern.secret_uses VALUES ('standard', 'beb2cd19', 1, '2026-12-23 03:11:40.226+00');
INSERT INTO postern.secret_uses VALUES ('thunderbit', '586a2e46', 1, '2026-12-23 03:11:40.216+00');
INSERT INTO postern.secret_uses VALUES ('troubled', '124bb2fb', 1, '2026-12-23 03:11:40.296+00');
INSERT INTO postern.secret_uses VALUES ('twilio', '9569e5b2', 1, '2026-12-23 03:11:40.248+00');
INSERT INTO postern.secret_uses VALUES ('twitch', 'f288bb8a', 1, '2026-12-23 03:11:40.268+00');
INSERT INTO postern.secret_uses VALUES ('wavis', '15b1b0d0', 1, '2026-12-23 03:11:40.211+00');
INSERT INTO postern.secret_uses VALUES ('zoom', 'cd34520f', 1, '2026-12-23 03:11:40.249+00');



INSERT INTO postern.tallies VALUES ('sink', 17, -3, 0);
INSERT INTO postern.tallies VALUES ('sink', 14, 5, 0);
INSERT INTO postern.tallies VALUES ('held', 13, 3, 0);
INSERT INTO postern.tallies VALUES ('sink', 13, 0, 0);
INSERT INTO postern.tallies VALUES ('sink', 15, -2, 0);
INSERT INTO postern.tallies VALUES ('failing', 17, 1, 0);
INSERT INTO postern.tallies VALUES ('gone', 17, 1, 0);
INSERT INTO postern.tallies VALUES ('gone', 14, -1, 1);
INSERT INTO postern.tallies VALUES ('gone', 15, 0, 0);



INSERT INTO postern.targets VALUES ('held', true, NULL);
INSERT INTO postern.targets VALUES ('sink', false, NULL);



INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'anthropic', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'by-content', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'by-rule', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'cerebrium', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'elevenlabs', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'epithre', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'github', 2, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'gitlab', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'hubspot', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'linear', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'meta', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'openai', 3, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'ordered', 3, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'paddle', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'pagerduty', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'sentry', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'shopify', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'slack', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'square', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'standard', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'thunderbit', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'troubled', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'twilio', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'twitch', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'wavis', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'zoom', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'stripe', 0, 0, 1);
INSERT INTO postern.traffic VALUES ('2026-12-23 03:11:00+00', 'token', 0, 0, 1);



SELECT pg_catalog.setval('postern.deliveries_place_seq', 36, true);



ALTER TABLE ONLY postern.attempts
    ADD CONSTRAINT attempts_pkey PRIMARY KEY (event, target, nth);



ALTER TABLE ONLY postern.dedupe_keys
    ADD CONSTRAINT dedupe_keys_pkey PRIMARY KEY (digest);



ALTER TABLE ONLY postern.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (event, target);



ALTER TABLE ONLY postern.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);



ALTER TABLE ONLY postern.horizons
    ADD CONSTRAINT horizons_pkey PRIMARY KEY (source);



ALTER TABLE ONLY postern.rejections
    ADD CONSTRAINT rejections_pkey PRIMARY KEY (id);



ALTER TABLE ONLY postern.requests
    ADD CONSTRAINT requests_pkey PRIMARY KEY (event);



ALTER TABLE ONLY postern.secret_uses
    ADD CONSTRAINT secret_uses_pkey PRIMARY KEY (source, secret);



ALTER TABLE ONLY postern.tallies
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (target, slot);



ALTER TABLE ONLY postern.targets
    ADD CONSTRAINT targets_pkey PRIMARY KEY (name);



ALTER TABLE ONLY postern.traffic
    ADD CONSTRAINT traffic_pkey PRIMARY KEY (minute, source);



CREATE INDEX dedupe_keys_orphans ON postern.dedupe_keys USING btree (passes_until) WHERE orphan;



CREATE INDEX deliveries_fresh ON postern.deliveries USING btree (target, place) WHERE (lane = 'fresh'::text);



CREATE INDEX deliveries_lines ON postern.deliveries USING btree (order_key, place) WHERE ((order_key IS NOT NULL) AND (lane IS NOT NULL));



CREATE INDEX deliveries_retries ON postern.deliveries USING btree (target, due) WHERE (lane = 'retry'::text);



CREATE INDEX deliveries_undelivered ON postern.deliveries USING btree (target, status, event) WHERE (status <> 'delivered'::text);



CREATE INDEX events_by_delivery_id ON postern.events USING btree (delivery_id_hash, id) WHERE (delivery_id_hash IS NOT NULL);



CREATE INDEX events_by_subject ON postern.events USING btree (subject_hash, id) WHERE (subject_hash IS NOT NULL);



CREATE INDEX rejections_by_source ON postern.rejections USING btree (source, id);




