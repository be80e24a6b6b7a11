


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
    response bytea NOT NULL,
    sent_sum bigint
);



CREATE TABLE postern.audit_log (
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    who bytea NOT NULL,
    role bytea NOT NULL,
    origin bytea NOT NULL,
    action bytea NOT NULL,
    detail bytea NOT NULL,
    result bytea NOT NULL
);



CREATE TABLE postern.dedupe_keys (
    digest uuid NOT NULL,
    source text NOT NULL,
    event uuid NOT NULL,
    signed_at timestamp with time zone,
    passes_until timestamp with time zone,
    orphan boolean NOT NULL,
    content uuid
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
END) STORED,
    schedule text COLLATE pg_catalog."C",
    not_before timestamp with time zone,
    burst_key uuid,
    burst_until timestamp with time zone,
    burst_deadline timestamp with time zone,
    supersedes bigint,
    superseded_by uuid,
    awaiting text COLLATE pg_catalog."C"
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
    delivery_id_hash bigint,
    rule_notes bytea[],
    erased_at timestamp with time zone,
    erased_content uuid,
    routed boolean
);



CREATE TABLE postern.fetches (
    event uuid NOT NULL,
    source text NOT NULL COLLATE pg_catalog."C",
    status text NOT NULL COLLATE pg_catalog."C",
    attempts integer NOT NULL,
    due timestamp with time zone,
    ended_at timestamp with time zone,
    size bigint NOT NULL,
    reason bytea NOT NULL,
    error bytea NOT NULL,
    lease bigint,
    leased_until timestamp with time zone
)
WITH (fillfactor='80', autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='10000', vacuum_index_cleanup='on');



CREATE TABLE postern.horizons (
    source text NOT NULL,
    signed_at timestamp with time zone NOT NULL
);



CREATE TABLE postern.leader (
    gateway text NOT NULL,
    until timestamp with time zone NOT NULL
);

ALTER TABLE ONLY postern.leader REPLICA IDENTITY FULL;



CREATE TABLE postern.objects (
    event uuid NOT NULL,
    body bytea
);
ALTER TABLE ONLY postern.objects ALTER COLUMN body SET COMPRESSION lz4;



CREATE TABLE postern.order_holds (
    order_key uuid NOT NULL,
    event uuid NOT NULL,
    target text NOT NULL COLLATE pg_catalog."C",
    lease bigint NOT NULL
);



CREATE TABLE postern.records (
    kind text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    value bytea NOT NULL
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
    in_form boolean NOT NULL,
    query bytea,
    verified boolean DEFAULT false NOT NULL
);



CREATE TABLE postern.requests (
    event uuid NOT NULL,
    header bytea[],
    body bytea,
    gzipped boolean NOT NULL,
    in_form boolean NOT NULL,
    query bytea,
    head uuid
);
ALTER TABLE ONLY postern.requests ALTER COLUMN header SET COMPRESSION lz4;
ALTER TABLE ONLY postern.requests ALTER COLUMN body SET COMPRESSION lz4;



CREATE TABLE postern.routing_counts (
    hour timestamp with time zone NOT NULL,
    source text NOT NULL COLLATE pg_catalog."C",
    type bytea NOT NULL,
    unrouted bigint NOT NULL,
    rule_failed bigint NOT NULL
);



CREATE TABLE postern.rule_failures (
    source text NOT NULL COLLATE pg_catalog."C",
    at timestamp with time zone NOT NULL,
    event uuid NOT NULL,
    rule bytea NOT NULL
);



CREATE TABLE postern.schema_version (
    version integer
);

ALTER TABLE ONLY postern.schema_version REPLICA IDENTITY FULL;



CREATE TABLE postern.secret_uses (
    source text NOT NULL COLLATE pg_catalog."C",
    secret text NOT NULL COLLATE pg_catalog."C",
    requests bigint NOT NULL,
    last_at timestamp with time zone NOT NULL
);



CREATE TABLE postern.shared_heads (
    digest uuid NOT NULL,
    header bytea[],
    query bytea,
    users bigint NOT NULL
);



CREATE TABLE postern.tallies (
    target text NOT NULL COLLATE pg_catalog."C",
    slot integer NOT NULL,
    pending bigint NOT NULL,
    dead bigint NOT NULL,
    superseded bigint DEFAULT 0 NOT NULL
);



CREATE TABLE postern.target_attempts (
    target text NOT NULL COLLATE pg_catalog."C",
    last_success timestamp with time zone,
    failures bigint NOT NULL,
    first_failure timestamp with time zone,
    last_failure timestamp with time zone,
    last_event uuid,
    last_status_code integer NOT NULL,
    last_error bytea NOT NULL
);



CREATE TABLE postern.target_traffic (
    target text NOT NULL COLLATE pg_catalog."C",
    minute timestamp with time zone NOT NULL,
    succeeded bigint NOT NULL,
    failed bigint NOT NULL,
    latency bigint[] NOT NULL,
    last_event uuid,
    last_status_code integer NOT NULL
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



CREATE TABLE postern.wake_counts (
    name text NOT NULL COLLATE pg_catalog."C",
    count bigint NOT NULL
);



ALTER TABLE ONLY postern.deliveries ALTER COLUMN place SET DEFAULT nextval('postern.deliveries_place_seq'::regclass);



INSERT INTO postern.attempts VALUES ('01a2aab6-55e8-ec57-8dc4-af2c9f447ddf', 'sink', 1, 1, 0, '2026-12-25 01:00:06.012286+00', 619219, 200, '\x', '\x', 1809594122);
INSERT INTO postern.attempts VALUES ('01a2aab6-55ee-ec57-8dc4-af2ccb0ad650', 'sink', 1, 1, 0, '2026-12-25 01:00:06.022237+00', 171902, 200, '\x', '\x', 576945949);
INSERT INTO postern.attempts VALUES ('01a2aab6-55fc-ec57-8dc4-af2ce1289fa2', 'sink', 1, 1, 0, '2026-12-25 01:00:06.034599+00', 483816, 200, '\x', '\x', 1040960930);
INSERT INTO postern.attempts VALUES ('01a2aab6-5604-ec57-8dc4-af2d5d69c435', 'sink', 1, 1, 0, '2026-12-25 01:00:06.042563+00', 261911, 200, '\x', '\x', 210664477);
INSERT INTO postern.attempts VALUES ('01a2aab6-560f-ec57-8dc4-af2d67468fd7', 'sink', 1, 1, 0, '2026-12-25 01:00:06.044229+00', 191599, 200, '\x', '\x', 1071190946);
INSERT INTO postern.attempts VALUES ('01a2aab6-5614-ec57-8dc4-af2e1c8a8587', 'sink', 1, 1, 0, '2026-12-25 01:00:06.049926+00', 480689, 200, '\x', '\x', 1823323036);
INSERT INTO postern.attempts VALUES ('01a2aab6-5617-ec57-8dc4-af2e7c3b628b', 'sink', 1, 1, 0, '2026-12-25 01:00:06.052879+00', 234599, 200, '\x', '\x', 621564646);
INSERT INTO postern.attempts VALUES ('01a2aab6-5620-ec57-8dc4-af2f2b05880b', 'sink', 1, 1, 0, '2026-12-25 01:00:06.078033+00', 337341, 200, '\x', '\x', 3017088341);
INSERT INTO postern.attempts VALUES ('01a2aab6-5638-ec57-8dc4-af3014018ac7', 'sink', 1, 1, 0, '2026-12-25 01:00:06.089888+00', 815165, 200, '\x', '\x', 1357638588);
INSERT INTO postern.attempts VALUES ('01a2aab6-562d-ec57-8dc4-af2f7967be06', 'sink', 1, 1, 0, '2026-12-25 01:00:06.090136+00', 830725, 200, '\x', '\x', 3332361464);
INSERT INTO postern.attempts VALUES ('01a2aab6-563f-ec57-8dc4-af30274d5616', 'sink', 1, 1, 0, '2026-12-25 01:00:06.098476+00', 356928, 200, '\x', '\x', 999505447);
INSERT INTO postern.attempts VALUES ('01a2aab6-5646-ec57-8dc4-af30559caa25', 'sink', 1, 1, 0, '2026-12-25 01:00:06.110613+00', 2500180, 200, '\x', '\x', 3235578241);
INSERT INTO postern.attempts VALUES ('01a2aab6-5656-ec57-8dc4-af30f5b72d4f', 'sink', 1, 1, 0, '2026-12-25 01:00:06.11468+00', 202018, 200, '\x', '\x', 684734312);
INSERT INTO postern.attempts VALUES ('01a2aab6-565d-ec57-8dc4-af31aa00d11d', 'sink', 1, 1, 0, '2026-12-25 01:00:06.1242+00', 192591, 200, '\x', '\x', 2445763316);
INSERT INTO postern.attempts VALUES ('01a2aab6-5662-ec57-8dc4-af327fc88d60', 'sink', 1, 1, 0, '2026-12-25 01:00:06.136016+00', 333644, 200, '\x', '\x', 1019258113);
INSERT INTO postern.attempts VALUES ('01a2aab6-566c-ec57-8dc4-af32c7938ea3', 'sink', 1, 1, 0, '2026-12-25 01:00:06.140489+00', 296455, 200, '\x', '\x', 1011856742);
INSERT INTO postern.attempts VALUES ('01a2aab6-567e-ec57-8dc4-af341dd4840c', 'sink', 1, 1, 0, '2026-12-25 01:00:06.149858+00', 688649, 200, '\x', '\x', 4105177964);
INSERT INTO postern.attempts VALUES ('01a2aab6-5673-ec57-8dc4-af33c4f249bd', 'sink', 1, 1, 0, '2026-12-25 01:00:06.150451+00', 514683, 200, '\x', '\x', 3836244099);
INSERT INTO postern.attempts VALUES ('01a2aab6-5682-ec57-8dc4-af342fe1135c', 'sink', 1, 1, 0, '2026-12-25 01:00:06.160803+00', 342872, 200, '\x', '\x', 390365712);
INSERT INTO postern.attempts VALUES ('01a2aab6-5688-ec57-8dc4-af349a6537ff', 'sink', 1, 1, 0, '2026-12-25 01:00:06.162179+00', 295753, 200, '\x', '\x', 3140932775);
INSERT INTO postern.attempts VALUES ('01a2aab6-568f-ec57-8dc4-af3561b53a40', 'sink', 1, 1, 0, '2026-12-25 01:00:06.176081+00', 2536448, 200, '\x', '\x', 473233203);
INSERT INTO postern.attempts VALUES ('01a2aab6-5698-ec57-8dc4-af35f3c6707d', 'sink', 1, 1, 0, '2026-12-25 01:00:06.181208+00', 1013577, 200, '\x', '\x', 2923284587);
INSERT INTO postern.attempts VALUES ('01a2aab6-56a2-ec57-8dc4-af36f1eb75b8', 'sink', 1, 1, 0, '2026-12-25 01:00:06.193285+00', 298038, 200, '\x', '\x', 1977550070);
INSERT INTO postern.attempts VALUES ('01a2aab6-56ac-ec57-8dc4-af37a2d3841f', 'sink', 1, 1, 0, '2026-12-25 01:00:06.200933+00', 234649, 200, '\x', '\x', 2258601128);
INSERT INTO postern.attempts VALUES ('01a2aab6-56b3-ec57-8dc4-af3890ac902d', 'sink', 1, 1, 0, '2026-12-25 01:00:06.209598+00', 224470, 200, '\x', '\x', 2747010702);
INSERT INTO postern.attempts VALUES ('01a2aab6-56b9-ec57-8dc4-af38ffa919b6', 'sink', 1, 1, 0, '2026-12-25 01:00:06.212569+00', 980404, 200, '\x', '\x', 4033728047);
INSERT INTO postern.attempts VALUES ('01a2aab6-56c0-ec57-8dc4-af39230902e0', 'sink', 1, 1, 0, '2026-12-25 01:00:06.223966+00', 522939, 200, '\x', '\x', 890401137);
INSERT INTO postern.attempts VALUES ('01a2aab6-56c8-ec57-8dc4-af3a17c4c8c7', 'sink', 1, 1, 0, '2026-12-25 01:00:06.228821+00', 2026724, 200, '\x', '\x', 3453354136);
INSERT INTO postern.attempts VALUES ('01a2aab6-56d0-ec57-8dc4-af3a889b269a', 'sink', 1, 1, 0, '2026-12-25 01:00:06.239982+00', 200806, 200, '\x', '\x', 203585595);
INSERT INTO postern.attempts VALUES ('01a2aab6-56da-ec57-8dc4-af3a9c109640', 'sink', 1, 1, 0, '2026-12-25 01:00:06.249171+00', 302436, 200, '\x', '\x', 1692405040);
INSERT INTO postern.attempts VALUES ('01a2aab6-56e0-ec57-8dc4-af3afe59eceb', 'sink', 1, 1, 0, '2026-12-25 01:00:06.260721+00', 261619, 200, '\x', '\x', 4171866883);
INSERT INTO postern.attempts VALUES ('01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 'gone', 1, 1, 0, '2026-12-25 01:00:06.272673+00', 545290, 410, '\x', '\x', 2808752726);
INSERT INTO postern.attempts VALUES ('01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 'failing', 1, 1, 0, '2026-12-25 01:00:06.288726+00', 938217, 502, '\x', '\x', 338629752);
INSERT INTO postern.attempts VALUES ('01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 'failing', 2, 1, 1, '2026-12-25 01:00:06.326662+00', 244177, 502, '\x', '\x', 299538837);
INSERT INTO postern.attempts VALUES ('01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 'gone', 2, 1, 1, '2026-12-25 01:00:06.325934+00', 237485, 410, '\x', '\x', 2769661811);



INSERT INTO postern.audit_log VALUES ('01a2aab6-55c9-ec57-8dc4-af2bb1f16f4d', '2026-12-25 01:00:05.961875+00', '\x61646d696e', '\x61646d696e', '\x3132372e302e302e31', '\x7061757365', '\x7461726765742068656c64', '\x6f6b');
INSERT INTO postern.audit_log VALUES ('01a2aab6-572b-ec57-8dc4-af3bf6d954b1', '2026-12-25 01:00:06.315446+00', '\x61646d696e', '\x61646d696e', '\x3132372e302e302e31', '\x7265706c6179', '\x6576656e74206576745f30314d414e42434e514158484252564835463745593644513248', '\x6f6b');



INSERT INTO postern.dedupe_keys VALUES ('4fbfc7bc-7cea-81bd-ec62-d9be485bbeaf', 'ancient', '00e3c7a7-3400-ec57-8dc4-af2c55bb008a', '2001-01-01 00:00:00+00', '2201-01-01 00:00:00+00', true, NULL);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-509b-299d76a7f38f', 'epithre', '01a2aab6-55e8-ec57-8dc4-af2c9f447ddf', '2026-12-25 01:00:05+00', '2126-12-01 01:00:05+00', false, '4cb585d4-8954-217d-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-91f6-8452c19df3dd', 'wavis', '01a2aab6-55ee-ec57-8dc4-af2ccb0ad650', '2026-12-25 01:00:05+00', '2126-12-01 01:00:05+00', false, 'a0a2a8b0-2043-7293-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-795d-e66eb4da0c4c', 'thunderbit', '01a2aab6-55fc-ec57-8dc4-af2ce1289fa2', '2026-12-25 01:00:06.012+00', '2126-12-01 01:00:06.012+00', false, '44f57ec5-2034-0b5b-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-62c1-8ca2f2991214', 'cerebrium', '01a2aab6-5604-ec57-8dc4-af2d5d69c435', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, 'dc1a4ca3-d9ad-bf61-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-3528-12c80506cfb3', 'openai', '01a2aab6-560f-ec57-8dc4-af2d67468fd7', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, '1fa45f69-cd10-12bf-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-8511-bf88186dd7a6', 'standard', '01a2aab6-5614-ec57-8dc4-af2e1c8a8587', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, '25f97bce-0a20-a8eb-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-b161-91973a1f1e4c', 'anthropic', '01a2aab6-5617-ec57-8dc4-af2e7c3b628b', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, '8c7a54e5-0498-8a2b-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-301b-ac04f863f3cc', 'github', '01a2aab6-5620-ec57-8dc4-af2f2b05880b', NULL, NULL, false, 'b61bd90e-4ae0-12bd-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-84f4-c7c7b257103e', 'gitlab', '01a2aab6-562d-ec57-8dc4-af2f7967be06', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, 'f9063b1f-73bc-bba7-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-5004-bb1edd5852f3', 'slack', '01a2aab6-5638-ec57-8dc4-af3014018ac7', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, 'e1c86882-e468-f933-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-f32b-23cb5388a933', 'shopify', '01a2aab6-563f-ec57-8dc4-af30274d5616', NULL, NULL, false, '8cca3ea0-8952-e6f7-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-dc61-f0326950aff4', 'twilio', '01a2aab6-5646-ec57-8dc4-af30559caa25', NULL, NULL, false, 'e3308f7b-1e14-8c61-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('eab5b0ba-2da9-f59a-e0d4-67fb2550ff89', 'zoom', '01a2aab6-5656-ec57-8dc4-af30f5b72d4f', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, 'aa38250b-34be-0fa3-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('aa29f94d-4036-b3bb-4ea3-fb0eabdb25ca', 'meta', '01a2aab6-565d-ec57-8dc4-af31aa00d11d', NULL, NULL, false, '82f5d1af-6cac-9a91-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-187c-786a7210c7b5', 'paddle', '01a2aab6-5662-ec57-8dc4-af327fc88d60', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, '7966404b-a490-1ffd-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('ad18992c-6bcc-c0ae-aab3-1f6a549684da', 'linear', '01a2aab6-566c-ec57-8dc4-af32c7938ea3', '2026-12-25 01:00:06.123+00', '2126-12-01 01:00:06.123+00', false, '2569b0cd-5282-c3d5-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('fa91d498-20fa-2cc0-afd5-3bbe8c96f24b', 'elevenlabs', '01a2aab6-5673-ec57-8dc4-af33c4f249bd', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, '37f252ee-8cff-1e93-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-c3dd-934f9e260392', 'hubspot', '01a2aab6-567e-ec57-8dc4-af341dd4840c', '2026-12-25 01:00:06.141+00', '2126-12-01 01:00:06.141+00', false, '5d1619f7-9c4b-523f-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-6313-0cb606e87486', 'square', '01a2aab6-5682-ec57-8dc4-af342fe1135c', NULL, NULL, false, '437a351b-c084-bc55-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-a88f-b26cd7aaacb1', 'twitch', '01a2aab6-5688-ec57-8dc4-af349a6537ff', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, 'b6994be8-5fd1-7403-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-10e8-41b815fbd2f9', 'pagerduty', '01a2aab6-568f-ec57-8dc4-af3561b53a40', NULL, NULL, false, '12e9e79b-da05-15bf-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-001a-71569e779354', 'sentry', '01a2aab6-5698-ec57-8dc4-af35f3c6707d', NULL, NULL, false, '56b1f81c-b1bb-7e7d-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('6f42ee95-3c9f-e860-2fd4-4795d7f55bb4', 'openai', '01a2aab6-56a2-ec57-8dc4-af36f1eb75b8', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, '3999e110-5ee2-5df1-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('6cc8d782-f7d7-bedd-f4f4-6dfe9038f153', 'openai', '01a2aab6-56ac-ec57-8dc4-af37a2d3841f', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, 'e725c369-04f7-d1ad-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('268576d5-0a74-2ae1-ae1c-779d45aed190', 'openai', '01a2aab6-56b3-ec57-8dc4-af3890ac902d', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, '14c646fb-e40b-cc8b-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('7fd1c816-3eb7-2933-0222-ba0acb09423c', 'github', '01a2aab6-56b9-ec57-8dc4-af38ffa919b6', NULL, NULL, false, 'f1e513b6-022d-53f5-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('89d8e02c-5579-9e5c-242e-3bf9e0f655c7', 'by-rule', '01a2aab6-56c0-ec57-8dc4-af39230902e0', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, '0208c666-150e-fc6d-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3af87440-b837-bf37-4b3e-b9a71133525e', 'by-content', '01a2aab6-56c8-ec57-8dc4-af3a17c4c8c7', NULL, NULL, false, 'b7cfc9a3-b6e1-8ab7-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('a1af0302-31ca-2fd2-9b81-21c67107722e', 'ordered', '01a2aab6-56d0-ec57-8dc4-af3a889b269a', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, 'ebcfd14b-c8fd-ee0d-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('a94dd4d3-c2c6-d254-6972-5dbcaa4f18e1', 'ordered', '01a2aab6-56da-ec57-8dc4-af3a9c109640', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, 'e0dc4342-d5dd-f2d3-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('656d3e8f-5442-38cd-5962-c6d80209045c', 'ordered', '01a2aab6-56e0-ec57-8dc4-af3afe59eceb', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, '9cdc6ce4-b07d-5c5f-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('f493047a-d0d3-d6b1-ba6d-5b228d8834fe', 'troubled', '01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', '2026-12-25 01:00:06+00', '2126-12-01 01:00:06+00', false, '3e88d8cb-2232-f2e3-0000-000000000000');
INSERT INTO postern.dedupe_keys VALUES ('3e814bd3-a91c-6ddd-99a6-85292249be68', 'postern', '01a2aab6-59ca-ec57-8dc4-af3cdcdabf6f', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('83508df3-b4a6-7519-8f6c-b853a6ac36e2', 'postern', '01a2aab6-59ce-ec57-8dc4-af3d3474d0c3', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('dffdb2e4-3c0b-09b2-335b-ed32d571c8b9', 'postern', '01a2aab6-59d0-ec57-8dc4-af3da24474c5', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('f7e1edf3-eafa-746a-a0fa-b46e00b4344b', 'postern', '01a2aab6-59d3-ec57-8dc4-af3e842875af', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('fc8b1902-9e24-8e32-e71d-d54b53879907', 'postern', '01a2aab6-59d5-ec57-8dc4-af402e40c242', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('57149b78-2459-0c4e-2c05-38e7b78afd7f', 'postern', '01a2aab6-59d8-ec57-8dc4-af411d2aefdd', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('3e6d48fd-01c6-59fa-6957-58a2ccd37408', 'postern', '01a2aab6-59db-ec57-8dc4-af41db592f26', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('a95c64d4-602d-7d31-3584-875390f18921', 'postern', '01a2aab6-59de-ec57-8dc4-af42c713468c', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('12b8c8c5-ae7a-0528-2221-ad20bc9875a6', 'postern', '01a2aab6-59e0-ec57-8dc4-af4395a148e2', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('8a4f18e6-ca6f-b520-56e7-b577f0fd2061', 'postern', '01a2aab6-59e1-ec57-8dc4-af447920c7fb', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('78a7cf05-477d-12ba-9031-474c5bf6d3fe', 'postern', '01a2aab6-59e2-ec57-8dc4-af452c2f6c79', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('f5955e85-2624-42ed-932c-7287119f8a48', 'postern', '01a2aab6-59e4-ec57-8dc4-af4629fb0dc6', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('a8ff3622-1c1e-0151-7425-ba8a7b1c1389', 'postern', '01a2aab6-59e5-ec57-8dc4-af4679ac1e40', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('4cb8100e-7a34-bc3b-bdb0-8e9c012d7566', 'postern', '01a2aab6-59e7-ec57-8dc4-af467ad79bd9', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('2dba1632-a54c-fbdb-0198-f446d330b301', 'postern', '01a2aab6-59e8-ec57-8dc4-af46d282ad28', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('3087919b-f2de-fcfe-94aa-1b534fb0cdc7', 'postern', '01a2aab6-59ea-ec57-8dc4-af479831fd54', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('12909e9d-923e-f057-264e-5bda198ccc6c', 'postern', '01a2aab6-59ec-ec57-8dc4-af483332c172', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('71ede5fe-d2dd-e593-29de-a8197b8eb7d0', 'postern', '01a2aab6-59ed-ec57-8dc4-af4880f40ded', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('fcdb9950-1fc5-fa1f-790a-714d129455a4', 'postern', '01a2aab6-59ef-ec57-8dc4-af496544ee1a', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('6e9414e8-9a06-4ee8-87a1-b5d67c5b929d', 'postern', '01a2aab6-59f0-ec57-8dc4-af49787986cc', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('6b0c6d03-40de-8a70-e32d-84ccc801fb6f', 'postern', '01a2aab6-59f2-ec57-8dc4-af4a4243167d', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('e11e6af6-dce1-8e04-5364-85f5689b8be8', 'postern', '01a2aab6-59f3-ec57-8dc4-af4af55cba15', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('721e20de-8420-f22c-b66a-b0df551dcaab', 'postern', '01a2aab6-59f4-ec57-8dc4-af4b431b5d20', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('33af9fc2-9cb2-9c4b-a60b-9fd4e3ae916d', 'postern', '01a2aab6-59f6-ec57-8dc4-af4b689d7b52', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('850fce55-9cd8-4ac0-a70d-7ee9b58bd154', 'postern', '01a2aab6-59f7-ec57-8dc4-af4c02007022', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('fe85fcc4-3bf2-1c8f-88af-eb776ce083d0', 'postern', '01a2aab6-59fa-ec57-8dc4-af4c0b15e935', NULL, NULL, false, NULL);
INSERT INTO postern.dedupe_keys VALUES ('0aef4411-8e50-c857-727b-2e7442ad5461', 'postern', '01a2aab6-59fc-ec57-8dc4-af4c3b5c6fae', NULL, NULL, false, NULL);



INSERT INTO postern.deliveries VALUES ('01a2aab6-55e8-ec57-8dc4-af2c9f447ddf', 'sink', 0, 1, 'delivered', 0, 1, 1, 619219, NULL, false, NULL, '2026-12-25 01:00:06.012905+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56c0-ec57-8dc4-af39230902e0', 'sink', 0, 27, 'delivered', 0, 1, 1, 522939, NULL, false, NULL, '2026-12-25 01:00:06.224489+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-55ee-ec57-8dc4-af2ccb0ad650', 'sink', 0, 2, 'delivered', 0, 1, 1, 171902, NULL, false, NULL, '2026-12-25 01:00:06.022409+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-55fc-ec57-8dc4-af2ce1289fa2', 'sink', 0, 3, 'delivered', 0, 1, 1, 483816, NULL, false, NULL, '2026-12-25 01:00:06.035082+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5604-ec57-8dc4-af2d5d69c435', 'sink', 0, 4, 'delivered', 0, 1, 1, 261911, NULL, false, NULL, '2026-12-25 01:00:06.042825+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-560f-ec57-8dc4-af2d67468fd7', 'sink', 0, 5, 'delivered', 0, 1, 1, 191599, NULL, false, NULL, '2026-12-25 01:00:06.04442+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5614-ec57-8dc4-af2e1c8a8587', 'sink', 0, 6, 'delivered', 0, 1, 1, 480689, NULL, false, NULL, '2026-12-25 01:00:06.050407+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5617-ec57-8dc4-af2e7c3b628b', 'sink', 0, 7, 'delivered', 0, 1, 1, 234599, NULL, false, NULL, '2026-12-25 01:00:06.053113+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5620-ec57-8dc4-af2f2b05880b', 'sink', 0, 8, 'delivered', 0, 1, 1, 337341, NULL, false, NULL, '2026-12-25 01:00:06.07837+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-562d-ec57-8dc4-af2f7967be06', 'sink', 0, 9, 'delivered', 0, 1, 1, 830725, NULL, false, NULL, '2026-12-25 01:00:06.090967+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5638-ec57-8dc4-af3014018ac7', 'sink', 0, 10, 'delivered', 0, 1, 1, 815165, NULL, false, NULL, '2026-12-25 01:00:06.090703+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-563f-ec57-8dc4-af30274d5616', 'sink', 0, 11, 'delivered', 0, 1, 1, 356928, NULL, false, NULL, '2026-12-25 01:00:06.098833+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5646-ec57-8dc4-af30559caa25', 'sink', 0, 12, 'delivered', 0, 1, 1, 2500180, NULL, false, NULL, '2026-12-25 01:00:06.113113+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5656-ec57-8dc4-af30f5b72d4f', 'sink', 0, 13, 'delivered', 0, 1, 1, 202018, NULL, false, NULL, '2026-12-25 01:00:06.114882+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-565d-ec57-8dc4-af31aa00d11d', 'sink', 0, 14, 'delivered', 0, 1, 1, 192591, NULL, false, NULL, '2026-12-25 01:00:06.124393+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5662-ec57-8dc4-af327fc88d60', 'sink', 0, 15, 'delivered', 0, 1, 1, 333644, NULL, false, NULL, '2026-12-25 01:00:06.136349+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-566c-ec57-8dc4-af32c7938ea3', 'sink', 0, 16, 'delivered', 0, 1, 1, 296455, NULL, false, NULL, '2026-12-25 01:00:06.140786+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5673-ec57-8dc4-af33c4f249bd', 'sink', 0, 17, 'delivered', 0, 1, 1, 514683, NULL, false, NULL, '2026-12-25 01:00:06.150966+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-567e-ec57-8dc4-af341dd4840c', 'sink', 0, 18, 'delivered', 0, 1, 1, 688649, NULL, false, NULL, '2026-12-25 01:00:06.150547+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5682-ec57-8dc4-af342fe1135c', 'sink', 0, 19, 'delivered', 0, 1, 1, 342872, NULL, false, NULL, '2026-12-25 01:00:06.161146+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5688-ec57-8dc4-af349a6537ff', 'sink', 0, 20, 'delivered', 0, 1, 1, 295753, NULL, false, NULL, '2026-12-25 01:00:06.162474+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-568f-ec57-8dc4-af3561b53a40', 'sink', 0, 21, 'delivered', 0, 1, 1, 2536448, NULL, false, NULL, '2026-12-25 01:00:06.178617+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56a2-ec57-8dc4-af36f1eb75b8', 'sink', 0, 23, 'delivered', 0, 1, 1, 298038, NULL, false, NULL, '2026-12-25 01:00:06.193583+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56e0-ec57-8dc4-af3afe59eceb', 'held', 1, 34, 'pending', 0, 0, 0, 0, '6aece9ec-bf0e-0805-5059-dcb5616dfea5', true, NULL, NULL, NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56c8-ec57-8dc4-af3a17c4c8c7', 'sink', 0, 28, 'delivered', 0, 1, 1, 2026724, NULL, false, NULL, '2026-12-25 01:00:06.230847+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56e0-ec57-8dc4-af3afe59eceb', 'sink', 0, 33, 'delivered', 0, 1, 1, 261619, NULL, false, NULL, '2026-12-25 01:00:06.260983+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 'failing', 1, 36, 'pending', 1, 1, 2, 244177, NULL, false, '2093-04-02 14:13:46.455351+00', NULL, NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 'gone', 0, 37, 'dead', 1, 1, 2, 237485, NULL, false, NULL, '2026-12-25 01:00:06.326171+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-5698-ec57-8dc4-af35f3c6707d', 'sink', 0, 22, 'delivered', 0, 1, 1, 1013577, NULL, false, NULL, '2026-12-25 01:00:06.182222+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56ac-ec57-8dc4-af37a2d3841f', 'sink', 0, 24, 'delivered', 0, 1, 1, 234649, NULL, false, NULL, '2026-12-25 01:00:06.201168+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56b3-ec57-8dc4-af3890ac902d', 'sink', 0, 25, 'delivered', 0, 1, 1, 224470, NULL, false, NULL, '2026-12-25 01:00:06.209823+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56b9-ec57-8dc4-af38ffa919b6', 'sink', 0, 26, 'delivered', 0, 1, 1, 980404, NULL, false, NULL, '2026-12-25 01:00:06.213549+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56d0-ec57-8dc4-af3a889b269a', 'held', 1, 30, 'pending', 0, 0, 0, 0, '6aece9ec-bf0e-0805-5059-dcb5616dfea5', false, NULL, NULL, NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56da-ec57-8dc4-af3a9c109640', 'held', 1, 32, 'pending', 0, 0, 0, 0, '6aece9ec-bf0e-0805-5059-dcb5616dfea5', true, NULL, NULL, NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56d0-ec57-8dc4-af3a889b269a', 'sink', 0, 29, 'delivered', 0, 1, 1, 200806, NULL, false, NULL, '2026-12-25 01:00:06.240183+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.deliveries VALUES ('01a2aab6-56da-ec57-8dc4-af3a9c109640', 'sink', 0, 31, 'delivered', 0, 1, 1, 302436, NULL, false, NULL, '2026-12-25 01:00:06.249474+00', NULL, NULL, DEFAULT, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);



INSERT INTO postern.events VALUES ('01a2aab6-55e8-ec57-8dc4-af2c9f447ddf', 'epithre', 'epithre', '\x62617463682e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '595e82d4', 1798160405, 0, '2026-12-25 01:00:05.992+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 417, '3d5ca53b-aac8-975b-509b-299d76a7f38f', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-55ee-ec57-8dc4-af2ccb0ad650', 'wavis', 'wavis', '\x636f6d707574655f636f6d706c657465', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '15b1b0d0', 1798160405, 0, '2026-12-25 01:00:05.998+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 505, '3d5ca53b-aac8-975b-91f6-8452c19df3dd', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-55fc-ec57-8dc4-af2ce1289fa2', 'thunderbit', 'thunderbit', '\x62617463682e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '586a2e46', 1798160406, 0, '2026-12-25 01:00:06.012+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 412, '3d5ca53b-aac8-975b-795d-e66eb4da0c4c', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5604-ec57-8dc4-af2d5d69c435', 'cerebrium', 'cerebrium', '\x66756e6374696f6e2e726573706f6e7365', '\x73616d706c65', '\x', '\x73616d706c65', 'bd6703ab', 1798160406, 0, '2026-12-25 01:00:06.02+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 328, '3d5ca53b-aac8-975b-62c1-8ca2f2991214', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-560f-ec57-8dc4-af2d67468fd7', 'openai', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '3f6b1dc6', 1798160406, 0, '2026-12-25 01:00:06.031+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 310, '3d5ca53b-aac8-975b-3528-12c80506cfb3', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5614-ec57-8dc4-af2e1c8a8587', 'standard', 'standard', '\x6f726465722e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', 'beb2cd19', 1798160406, 0, '2026-12-25 01:00:06.036+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 380, '3d5ca53b-aac8-975b-8511-bf88186dd7a6', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5617-ec57-8dc4-af2e7c3b628b', 'anthropic', 'anthropic', '\x73657373696f6e2e7374617475735f69646c6564', '\x73616d706c65', '\x', '\x73616d706c65', '0fde4531', 1798160406, 0, '2026-12-25 01:00:06.039+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 416, '3d5ca53b-aac8-975b-b161-91973a1f1e4c', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5620-ec57-8dc4-af2f2b05880b', 'github', 'github', '\x6973737565732e6f70656e6564', '\x73616d706c65', '\x', '\x73616d706c65', '4466868a', 1798160406, 48000000, '2026-12-25 01:00:06.048+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 379, '3d5ca53b-aac8-975b-301b-ac04f863f3cc', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-562d-ec57-8dc4-af2f7967be06', 'gitlab', 'gitlab', '\x70757368', '\x73616d706c65', '\x', '\x73616d706c65', '72930f52', 1798160406, 61000000, '2026-12-25 01:00:06.061+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 331, '3d5ca53b-aac8-975b-84f4-c7c7b257103e', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5638-ec57-8dc4-af3014018ac7', 'slack', 'slack', '\x6170705f6d656e74696f6e', '\x73616d706c65', '\x', '\x73616d706c65', '72fd574f', 1798160406, 0, '2026-12-25 01:00:06.072+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 345, '3d5ca53b-aac8-975b-5004-bb1edd5852f3', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-563f-ec57-8dc4-af30274d5616', 'shopify', 'shopify', '\x6f72646572732f70616964', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '69ee66ff', 1798160406, 78000000, '2026-12-25 01:00:06.079+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 322, '3d5ca53b-aac8-975b-f32b-23cb5388a933', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5646-ec57-8dc4-af30559caa25', 'twilio', 'twilio', '\x756e6b6e6f776e', '\x73616d706c65', '\x', '\x73616d706c65', '9569e5b2', 1798160406, 86000000, '2026-12-25 01:00:06.086+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 265, '3d5ca53b-aac8-975b-dc61-f0326950aff4', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5656-ec57-8dc4-af30f5b72d4f', 'zoom', 'zoom', '\x7265636f7264696e672e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x', 'cd34520f', 1798160406, 102000000, '2026-12-25 01:00:06.102+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 339, 'eab5b0ba-2da9-f59a-e0d4-67fb2550ff89', 4421590609857910619, NULL, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-565d-ec57-8dc4-af31aa00d11d', 'meta', 'meta', '\x70616765', '\x73616d706c65', '\x', '\x', '4367feaa', 1798160406, 0, '2026-12-25 01:00:06.109+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 271, 'aa29f94d-4036-b3bb-4ea3-fb0eabdb25ca', 4421590609857910619, NULL, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5662-ec57-8dc4-af327fc88d60', 'paddle', 'paddle', '\x7472616e73616374696f6e2e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '1e700840', 1798160406, 0, '2026-12-25 01:00:06.114+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 328, '3d5ca53b-aac8-975b-187c-786a7210c7b5', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-566c-ec57-8dc4-af32c7938ea3', 'linear', 'linear', '\x4973737565', '\x73616d706c65', '\x', '\x73616d706c65', '3389bdcf', 1798160406, 0, '2026-12-25 01:00:06.124+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 354, 'ad18992c-6bcc-c0ae-aab3-1f6a549684da', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5673-ec57-8dc4-af33c4f249bd', 'elevenlabs', 'elevenlabs', '\x706f73745f63616c6c5f7472616e736372697074696f6e', '\x73616d706c65', '\x', '\x', '7a6f2a36', 1798160406, 0, '2026-12-25 01:00:06.131+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 311, 'fa91d498-20fa-2cc0-afd5-3bbe8c96f24b', 4421590609857910619, NULL, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-567e-ec57-8dc4-af341dd4840c', 'hubspot', 'hubspot', '\x636f6e746163742e6372656174696f6e', '\x73616d706c65', '\x', '\x73616d706c65', '636ab041', 1798160406, 141000000, '2026-12-25 01:00:06.142+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 321, '3d5ca53b-aac8-975b-c3dd-934f9e260392', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5682-ec57-8dc4-af342fe1135c', 'square', 'square', '\x7061796d656e742e63726561746564', '\x73616d706c65', '\x', '\x73616d706c65', '9d271beb', 1798160406, 0, '2026-12-25 01:00:06.146+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 310, '3d5ca53b-aac8-975b-6313-0cb606e87486', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5688-ec57-8dc4-af349a6537ff', 'twitch', 'twitch', '\x73747265616d2e6f6e6c696e65', '\x73616d706c65', '\x', '\x73616d706c65', 'f288bb8a', 1798160406, 152000000, '2026-12-25 01:00:06.152+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 518, '3d5ca53b-aac8-975b-a88f-b26cd7aaacb1', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-568f-ec57-8dc4-af3561b53a40', 'pagerduty', 'pagerduty', '\x696e636964656e742e747269676765726564', '\x73616d706c65', '\x', '\x73616d706c65', '16ca9434', 1798160406, 0, '2026-12-25 01:00:06.159+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 326, '3d5ca53b-aac8-975b-10e8-41b815fbd2f9', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-5698-ec57-8dc4-af35f3c6707d', 'sentry', 'sentry', '\x69737375652e63726561746564', '\x73616d706c65', '\x', '\x73616d706c65', 'fa5d74b9', 1798160406, 168000000, '2026-12-25 01:00:06.168+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 289, '3d5ca53b-aac8-975b-001a-71569e779354', 4421590609857910619, 4421590609857910619, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-56a2-ec57-8dc4-af36f1eb75b8', 'openai', 'openai', '\x7a6970706564', '\x', '\x', '\x7a6970706564', '3f6b1dc6', 1798160406, 178000000, '2026-12-25 01:00:06.178+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 239, '6f42ee95-3c9f-e860-2fd4-4795d7f55bb4', NULL, 8017232611407554657, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-56ac-ec57-8dc4-af37a2d3841f', 'openai', 'openai', '\x6c61726765', '\x', '\x', '\x6c61726765', '3f6b1dc6', 1798160406, 188000000, '2026-12-25 01:00:06.188+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 3825, '6cc8d782-f7d7-bedd-f4f4-6dfe9038f153', NULL, 7838752108942180061, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-56b3-ec57-8dc4-af3890ac902d', 'openai', 'openai', '\x756e6b6e6f776e', '\x', '\x', '\x62696e617279', '3f6b1dc6', 1798160406, 195000000, '2026-12-25 01:00:06.195+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 199, '268576d5-0a74-2ae1-ae1c-779d45aed190', NULL, 2775755402719275745, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-56b9-ec57-8dc4-af38ffa919b6', 'github', 'github', '\x6973737565732e636c6f736564', '\x', '\x', '\x666f726d', '4466868a', 1798160406, 201000000, '2026-12-25 01:00:06.201+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 340, '7fd1c816-3eb7-2933-0222-ba0acb09423c', NULL, 9210362710816401715, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-56d0-ec57-8dc4-af3a889b269a', 'ordered', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x6669727374', '\x737563636565646564', '\x6669727374', '71004a88', 1798160406, 0, '2026-12-25 01:00:06.224+00', '{"\\x616c6c","\\x6f726465726564"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 307, 'a1af0302-31ca-2fd2-9b81-21c67107722e', -6796210004718637101, -6796210004718637101, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-56da-ec57-8dc4-af3a9c109640', 'ordered', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x7365636f6e64', '\x737563636565646564', '\x7365636f6e64', '71004a88', 1798160406, 0, '2026-12-25 01:00:06.234+00', '{"\\x616c6c","\\x6f726465726564"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 310, 'a94dd4d3-c2c6-d254-6972-5dbcaa4f18e1', -6247103102122012075, -6247103102122012075, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-56c0-ec57-8dc4-af39230902e0', 'by-rule', 'openai', '\x756e6b6e6f776e', '\x', '\x', '\x72756c65', '48271421', 1798160406, 208000000, '2026-12-25 01:00:06.208+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 218, '89d8e02c-5579-9e5c-242e-3bf9e0f655c7', NULL, -7376248567896297331, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-59ca-ec57-8dc4-af3cdcdabf6f', 'postern', 'postern', '\x616c61726d2e64656c69766572795f64656164', '\x676f6e65', '\x', '\x', '', 1798160406, 927000000, '2026-12-25 01:00:06.986+00', NULL, NULL, 0, 300, '3e814bd3-a91c-6ddd-99a6-85292249be68', -3370182387441023519, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59ce-ec57-8dc4-af3d3474d0c3', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x6f70656e6169', '\x', '\x', '', 1798160406, 947000000, '2026-12-25 01:00:06.99+00', NULL, NULL, 0, 370, '83508df3-b4a6-7519-8f6c-b853a6ac36e2', 879717808726464711, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59d0-ec57-8dc4-af3da24474c5', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x6769746c6162', '\x', '\x', '', 1798160406, 948000000, '2026-12-25 01:00:06.992+00', NULL, NULL, 0, 369, 'dffdb2e4-3c0b-09b2-335b-ed32d571c8b9', 7612627848939065401, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59d3-ec57-8dc4-af3e842875af', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x7a6f6f6d', '\x', '\x', '', 1798160406, 950000000, '2026-12-25 01:00:06.995+00', NULL, NULL, 0, 363, 'f7e1edf3-eafa-746a-a0fa-b46e00b4344b', -8997298632837098379, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59d5-ec57-8dc4-af402e40c242', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x676974687562', '\x', '\x', '', 1798160406, 951000000, '2026-12-25 01:00:06.997+00', NULL, NULL, 0, 370, 'fc8b1902-9e24-8e32-e71d-d54b53879907', -4494346507168205071, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59d8-ec57-8dc4-af411d2aefdd', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x706164646c65', '\x', '\x', '', 1798160406, 952000000, '2026-12-25 01:00:07+00', NULL, NULL, 0, 369, '57149b78-2459-0c4e-2c05-38e7b78afd7f', -79012191880588659, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59db-ec57-8dc4-af41db592f26', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x63657265627269756d', '\x', '\x', '', 1798160406, 953000000, '2026-12-25 01:00:07.003+00', NULL, NULL, 0, 378, '3e6d48fd-01c6-59fa-6957-58a2ccd37408', 2194694011290026009, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59de-ec57-8dc4-af42c713468c', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x73656e747279', '\x', '\x', '', 1798160406, 954000000, '2026-12-25 01:00:07.006+00', NULL, NULL, 0, 369, 'a95c64d4-602d-7d31-3584-875390f18921', -2935079772875950747, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59e0-ec57-8dc4-af4395a148e2', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x7374616e64617264', '\x', '\x', '', 1798160406, 956000000, '2026-12-25 01:00:07.008+00', NULL, NULL, 0, 375, '12b8c8c5-ae7a-0528-2221-ad20bc9875a6', -4831093718114251403, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59e1-ec57-8dc4-af447920c7fb', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x616e7468726f706963', '\x', '\x', '', 1798160406, 957000000, '2026-12-25 01:00:07.009+00', NULL, NULL, 0, 378, '8a4f18e6-ca6f-b520-56e7-b577f0fd2061', -7377764218452355409, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59e2-ec57-8dc4-af452c2f6c79', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x7761766973', '\x', '\x', '', 1798160406, 958000000, '2026-12-25 01:00:07.01+00', NULL, NULL, 0, 366, '78a7cf05-477d-12ba-9031-474c5bf6d3fe', 1307445498906849327, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59e4-ec57-8dc4-af4629fb0dc6', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x6f726465726564', '\x', '\x', '', 1798160406, 959000000, '2026-12-25 01:00:07.012+00', NULL, NULL, 0, 373, 'f5955e85-2624-42ed-932c-7287119f8a48', 4159386823589492879, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59e5-ec57-8dc4-af4679ac1e40', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x747769746368', '\x', '\x', '', 1798160406, 961000000, '2026-12-25 01:00:07.013+00', NULL, NULL, 0, 369, 'a8ff3622-1c1e-0151-7425-ba8a7b1c1389', 5252188836935912277, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59e7-ec57-8dc4-af467ad79bd9', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x73686f70696679', '\x', '\x', '', 1798160406, 962000000, '2026-12-25 01:00:07.015+00', NULL, NULL, 0, 372, '4cb8100e-7a34-bc3b-bdb0-8e9c012d7566', -2440856217798978297, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59e8-ec57-8dc4-af46d282ad28', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x7468756e646572626974', '\x', '\x', '', 1798160406, 963000000, '2026-12-25 01:00:07.016+00', NULL, NULL, 0, 381, '2dba1632-a54c-fbdb-0198-f446d330b301', 3223094690546957061, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59ea-ec57-8dc4-af479831fd54', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x68756273706f74', '\x', '\x', '', 1798160406, 965000000, '2026-12-25 01:00:07.018+00', NULL, NULL, 0, 372, '3087919b-f2de-fcfe-94aa-1b534fb0cdc7', 2143985862769999989, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59ec-ec57-8dc4-af483332c172', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x736c61636b', '\x', '\x', '', 1798160406, 966000000, '2026-12-25 01:00:07.02+00', NULL, NULL, 0, 366, '12909e9d-923e-f057-264e-5bda198ccc6c', -2799382324097370805, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59ed-ec57-8dc4-af4880f40ded', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x7477696c696f', '\x', '\x', '', 1798160406, 967000000, '2026-12-25 01:00:07.021+00', NULL, NULL, 0, 369, '71ede5fe-d2dd-e593-29de-a8197b8eb7d0', 8478774256282358473, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59ef-ec57-8dc4-af496544ee1a', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x6c696e656172', '\x', '\x', '', 1798160406, 968000000, '2026-12-25 01:00:07.023+00', NULL, NULL, 0, 369, 'fcdb9950-1fc5-fa1f-790a-714d129455a4', -6790997686128447971, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59f0-ec57-8dc4-af49787986cc', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x656c6576656e6c616273', '\x', '\x', '', 1798160406, 969000000, '2026-12-25 01:00:07.024+00', NULL, NULL, 0, 381, '6e9414e8-9a06-4ee8-87a1-b5d67c5b929d', -5945555138732491379, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59f2-ec57-8dc4-af4a4243167d', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x65706974687265', '\x', '\x', '', 1798160406, 970000000, '2026-12-25 01:00:07.026+00', NULL, NULL, 0, 372, '6b0c6d03-40de-8a70-e32d-84ccc801fb6f', 7946731036805363259, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59f3-ec57-8dc4-af4af55cba15', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x737175617265', '\x', '\x', '', 1798160406, 971000000, '2026-12-25 01:00:07.027+00', NULL, NULL, 0, 369, 'e11e6af6-dce1-8e04-5364-85f5689b8be8', 7305788715043139363, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59f4-ec57-8dc4-af4b431b5d20', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x74726f75626c6564', '\x', '\x', '', 1798160406, 973000000, '2026-12-25 01:00:07.028+00', NULL, NULL, 0, 375, '721e20de-8420-f22c-b66a-b0df551dcaab', -823309381342603599, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59f6-ec57-8dc4-af4b689d7b52', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x706167657264757479', '\x', '\x', '', 1798160406, 974000000, '2026-12-25 01:00:07.03+00', NULL, NULL, 0, 378, '33af9fc2-9cb2-9c4b-a60b-9fd4e3ae916d', 1792777311695244899, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59f7-ec57-8dc4-af4c02007022', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x62792d636f6e74656e74', '\x', '\x', '', 1798160406, 975000000, '2026-12-25 01:00:07.031+00', NULL, NULL, 0, 381, '850fce55-9cd8-4ac0-a70d-7ee9b58bd154', 7630167064031250235, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59fa-ec57-8dc4-af4c0b15e935', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x6d657461', '\x', '\x', '', 1798160406, 976000000, '2026-12-25 01:00:07.034+00', NULL, NULL, 0, 363, 'fe85fcc4-3bf2-1c8f-88af-eb776ce083d0', 8860943070299336075, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-59fc-ec57-8dc4-af4c3b5c6fae', 'postern', 'postern', '\x616c61726d2e72756c655f6661696c6564', '\x62792d72756c65', '\x', '\x', '', 1798160406, 977000000, '2026-12-25 01:00:07.036+00', NULL, NULL, 0, 372, '0aef4411-8e50-c857-727b-2e7442ad5461', 3474849291720152893, NULL, NULL, NULL, NULL, NULL);
INSERT INTO postern.events VALUES ('01a2aab6-56c8-ec57-8dc4-af3a17c4c8c7', 'by-content', 'github', '\x6973737565732e6f70656e6564', '\x636f6e74656e74', '\x', '\x636f6e74656e74', 'a3348a94', 1798160406, 216000000, '2026-12-25 01:00:06.216+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 381, '3af87440-b837-bf37-4b3e-b9a71133525e', 6398890963284197993, 6398890963284197993, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-56e0-ec57-8dc4-af3afe59eceb', 'ordered', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x7468697264', '\x737563636565646564', '\x7468697264', '71004a88', 1798160406, 0, '2026-12-25 01:00:06.24+00', '{"\\x616c6c","\\x6f726465726564"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 0, 307, '656d3e8f-5442-38cd-5962-c6d80209045c', 7308566555607054541, 7308566555607054541, NULL, NULL, NULL, true);
INSERT INTO postern.events VALUES ('01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 'troubled', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x74726f75626c6564', '\x737563636565646564', '\x74726f75626c6564', '124bb2fb', 1798160406, 0, '2026-12-25 01:00:06.25+00', '{"\\x74726f75626c65"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c696420617267756d656e7420666f7220696e743a207468652074657874206973206e6f7420612077686f6c65206e756d626572206f6620757020746f2036342062697473"}', 1, 316, 'f493047a-d0d3-d6b1-ba6d-5b228d8834fe', -823309381342603599, -823309381342603599, NULL, NULL, NULL, true);






INSERT INTO postern.horizons VALUES ('ancient', '2001-01-01 00:00:00+00');



INSERT INTO postern.leader VALUES ('', '-infinity');












INSERT INTO postern.rejections VALUES ('01a2aab6-59d0-96e3-90c4-af3f7691b0b3', '\x737472697065', '\x2f686f6f6b732f737472697065', '\x3132372e302e302e31', '\x696e76616c69645f7369676e6174757265', '\x77726f6e67207369676e61747572653a205374726970652d5369676e6174757265206d617463686573206e6f20736563726574', '2026-12-25 01:00:06.992618+00', '2026-12-25 01:00:06.992618+00', 1, 'c4a338e2-781b-3298-3e0c-42c7ca7f93ce', true, true, 149, 337, '{"\\x436f6e74656e742d4c656e677468","\\x313439","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x5374726970652d5369676e6174757265","\\x743d313739383136303430362c76313d30303131303033336139376661633431633661326137306662383238386530636136393334316139353939396564353262633339363833623666303039376465","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31"}', '\x7b226964223a2272656675736564222c226f626a656374223a226576656e74222c2263726561746564223a313739383136303430362c2274797065223a22696e766f6963652e70616964222c2264617461223a7b226f626a656374223a7b226964223a2272656675736564222c226f626a656374223a22696e766f696365222c22616d6f756e745f70616964223a343930307d7d7d', false, false, '\x', false);
INSERT INTO postern.rejections VALUES ('01a2aab6-59d1-39a3-80c4-af4222ed799e', '\x746f6b656e', '\x2f686f6f6b732f746f6b656e', '\x3132372e302e302e31', '\x696e76616c69645f7369676e6174757265', '\x77726f6e67207369676e61747572653a2074686520717565727920706172616d65746572206b6579206d617463686573206e6f20736563726574', '2026-12-25 01:00:06.993236+00', '2026-12-25 01:00:06.993236+00', 1, 'ec97f777-a9c2-944f-c972-4533851f63fc', true, true, 2, 229, '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x506f737465726e207365616c","\\x746f6b656e3d3064666330636666656638343839306236366430326466376232373230313063326230336564323734373333386432356264393030613831653161343462306426746f6b656e3d30646663306366666566383438393062363664303264663762323732303130633262303365643237343733333864323562643930306138316531613434623064","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x32"}', '\x7b7d', false, false, '\x6b65793d5b68696464656e5d', false);



INSERT INTO postern.requests VALUES ('01a2aab6-55e8-ec57-8dc4-af2c9f447ddf', '{"\\x457069746872652d5369676e6174757265","\\x743d313739383136303430352c76313d33643362303835353862616332343238316363613436353265613038326231656331373661303536643061336266336364643430623462353233393765653334","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x323030","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x457069746872652d4576656e74","\\x62617463682e636f6d706c65746564"}', '\x7b226576656e74223a2262617463682e636f6d706c65746564222c2263726561746564223a313739383136303430352c2264617461223a7b226964223a2273616d706c65222c22737461747573223a22636f6d706c65746564222c22656e64706f696e74223a222f76312f656d62656464696e6773222c22726571756573745f636f756e7473223a7b22746f74616c223a3235302c22636f6d706c65746564223a3235302c226661696c6564223a307d2c22746f74616c5f636f73745f696472223a383430307d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-55ee-ec57-8dc4-af2ccb0ad650', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x323636","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d57617669732d44656c69766572792d4964","\\x73616d706c65","\\x582d57617669732d4576656e742d54797065","\\x636f6d707574655f636f6d706c657465","\\x582d57617669732d5369676e6174757265","\\x7368613235363d32323836336533303733346331303061353761346438646632393734653365653065663532313335636234343238356639343464303231343835653932363131"}', '\x7b2264656c69766572795f6964223a2273616d706c65222c226576656e745f74797065223a22636f6d707574655f636f6d706c657465222c226163636f756e745f6964223a22616363745f73616d706c65222c2274696d657374616d70223a22323032362d31322d32355430313a30303a30355a222c2264617461223a7b226a6f625f6964223a2273616d706c65222c226f7065726174696f6e223a226d756c7469706c79222c22726573756c745f636970686572746578745f6964223a2263745f73616d706c65222c22636f6d707574655f74696d655f6d73223a3138342c22636f73745f6a7079223a332c226e6f6973655f6275646765745f72656d61696e696e67223a36317d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-55fc-ec57-8dc4-af2ce1289fa2', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313838","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d576562686f6f6b2d4576656e74","\\x62617463682e636f6d706c65746564","\\x582d576562686f6f6b2d5369676e6174757265","\\x7368613235363d5568714777574e38634537796654647576344c52714a517a3243734e3336316f68623754484d56445734593d","\\x582d576562686f6f6b2d54696d657374616d70","\\x31373938313630343036303132","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226964223a2273616d706c65222c226a6f6254797065223a2262617463685f64697374696c6c222c22737461747573223a22434f4d504c45544544222c22746f74616c223a31322c22636f6d706c65746564223a31322c226661696c6564223a302c226372656469747355736564223a31322c22637265617465644174223a22323032362d31322d32355430313a30303a30365a222c22636f6d706c657465644174223a22323032362d31322d32355430313a30303a30365a227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5604-ec57-8dc4-af2d5d69c435', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3834","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d43657265627269756d2d576562686f6f6b2d5369676e6174757265","\\x76312c39666634386564656664343631373537306531356232306531376234346637356236373762353537386238656339633534343066653438313665323266633266","\\x582d43657265627269756d2d576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x582d526571756573742d4964","\\x73616d706c65","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b2272756e5f6964223a2273616d706c65222c22726573756c74223a7b226c6162656c223a226865726f6e222c22636f6e666964656e6365223a302e39377d2c2272756e5f74696d655f6d73223a3431322e367d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-560f-ec57-8dc4-af2d67468fd7', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x73616d706c65","\\x576562686f6f6b2d5369676e6174757265","\\x76312c587a59506552487a6163413257424244656d4f7469553561784c5139465770546857444453315258372b6f3d","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313131"}', '\x7b226964223a226576745f73616d706c65222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739383136303430362c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a2273616d706c65227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5614-ec57-8dc4-af2e1c8a8587', '{"\\x537669782d54696d657374616d70","\\x31373938313630343036","\\x576562686f6f6b2d4964","\\x73616d706c65","\\x576562686f6f6b2d5369676e6174757265","\\x76312c4d5959384778653159396c4f5244442f50594859525953774372526465356871753853394a5356663531383d","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3834","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x537669782d4964","\\x73616d706c65","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x537669782d5369676e6174757265","\\x76312c4d5959384778653159396c4f5244442f50594859525953774372526465356871753853394a5356663531383d"}', '\x7b2274797065223a226f726465722e636f6d706c65746564222c2274696d657374616d70223a22323032362d31322d32355430313a30303a30365a222c2264617461223a7b226964223a2273616d706c65227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5617-ec57-8dc4-af2e7c3b628b', '{"\\x436f6e74656e742d4c656e677468","\\x313139","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x537669782d5369676e6174757265","\\x76312c614c6d66395a584b6b32356c78675477315432372b6635746175344c6b797352305243394c4f6a67584e413d","\\x576562686f6f6b2d4964","\\x73616d706c65","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x537669782d4964","\\x73616d706c65","\\x537669782d54696d657374616d70","\\x31373938313630343036","\\x576562686f6f6b2d5369676e6174757265","\\x76312c614c6d66395a584b6b32356c78675477315432372b6635746175344c6b797352305243394c4f6a67584e413d","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31"}', '\x7b2274797065223a226576656e74222c226964223a2273616d706c65222c22637265617465645f6174223a22323032362d31322d32355430313a30303a30365a222c2264617461223a7b2274797065223a2273657373696f6e2e7374617475735f69646c6564222c226964223a2273616d706c65227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5620-ec57-8dc4-af2f2b05880b', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3935","\\x582d4769746875622d44656c6976657279","\\x73616d706c65","\\x582d4769746875622d4576656e74","\\x697373756573","\\x582d4875622d5369676e6174757265","\\x736861313d36353634636230366236313133653433353363313934633664316665623935386166356638613262","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d30303131616663643430333135613961653433643161656132323665663739386466643136353266313836646632336233333831363739616237613961383636","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b22616374696f6e223a226f70656e6564222c226973737565223a7b226e756d626572223a372c227469746c65223a22412073616d706c65227d2c227265706f7369746f7279223a7b2266756c6c5f6e616d65223a2273616d706c65227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-562d-ec57-8dc4-af2f7967be06', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x4964656d706f74656e63792d4b6579","\\x73616d706c65","\\x576562686f6f6b2d5369676e6174757265","\\x76312c32376142333653715631756157474d61646673777a2f566a774750784f7078796c75782f2b486d6d3231493d","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x582d4769746c61622d4576656e74","\\x5075736820486f6f6b","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x436f6e74656e742d4c656e677468","\\x3839","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x73616d706c65"}', '\x7b226f626a6563745f6b696e64223a2270757368222c22726566223a22726566732f68656164732f6d61696e222c2270726f6a656374223a7b22706174685f776974685f6e616d657370616365223a2273616d706c65227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5638-ec57-8dc4-af3014018ac7', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313334","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d536c61636b2d526571756573742d54696d657374616d70","\\x31373938313630343036","\\x582d536c61636b2d5369676e6174757265","\\x76303d39303863396364313864643034306165393833373763653139303461653864303465306639333062666637616465393161623037646235653437373330383064","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b2274797065223a226576656e745f63616c6c6261636b222c226576656e745f6964223a2273616d706c65222c226576656e745f74696d65223a313739383136303430362c226576656e74223a7b2274797065223a226170705f6d656e74696f6e222c226368616e6e656c223a2273616d706c65222c2274657874223a2268656c6c6f227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-563f-ec57-8dc4-af30274d5616', '{"\\x53686f706966792d576562686f6f6b2d4964","\\x73616d706c65","\\x582d53686f706966792d486d61632d536861323536","\\x2f74595469423344672f3659324167436a4e64344d4e51524c336b582b4a3169763038332b4539586a36593d","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x582d53686f706966792d546f706963","\\x6f72646572732f70616964","\\x582d53686f706966792d576562686f6f6b2d4964","\\x73616d706c65","\\x436f6e74656e742d4c656e677468","\\x3930","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226964223a2273616d706c65222c22637265617465645f6174223a22323032362d31322d32355430313a30303a30365a222c22746f74616c5f7072696365223a2234392e3030222c2263757272656e6379223a22455552227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5646-ec57-8dc4-af30559caa25', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3739","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f782d7777772d666f726d2d75726c656e636f646564","\\x492d5477696c696f2d4964656d706f74656e63792d546f6b656e","\\x73616d706c65","\\x582d5477696c696f2d5369676e6174757265","\\x4b706445716b6d7255696e4733417133476833754c4452315657513d"}', '\x4d6573736167655369643d73616d706c65264d6573736167655374617475733d64656c6976657265642646726f6d3d253242313530303535353030303626546f3d2532423135303035353530303031', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5656-ec57-8dc4-af30f5b72d4f', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313334","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d5a6d2d526571756573742d54696d657374616d70","\\x31373938313630343036","\\x582d5a6d2d5369676e6174757265","\\x76303d37313537363162316237386539303639396239333837663134663161346161333732306432623639316266613139626339613262306265346263356465313136","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226576656e74223a227265636f7264696e672e636f6d706c65746564222c226576656e745f7473223a313739383136303430363130322c227061796c6f6164223a7b226163636f756e745f6964223a2273616d706c65222c226f626a656374223a7b226964223a2273616d706c65222c22746f706963223a22506c616e6e696e67227d7d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-565d-ec57-8dc4-af31aa00d11d', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3930","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d66316637663665373438326262333937376433316461666566633563643233653364316138303966303761353665383439643663343161313535313762353038"}', '\x7b226f626a656374223a2270616765222c22656e747279223a5b7b226964223a2273616d706c65222c2274696d65223a313739383136303430362c226368616e676573223a5b7b226669656c64223a2266656564227d5d7d5d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5662-ec57-8dc4-af327fc88d60', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313339","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x506164646c652d5369676e6174757265","\\x74733d313739383136303430363b68313d65336462653866303330373066623465633961656639373861663234646431643732653932303932636139343363333364343934643261636134316539343362"}', '\x7b226576656e745f6964223a2273616d706c65222c226576656e745f74797065223a227472616e73616374696f6e2e636f6d706c65746564222c226f636375727265645f6174223a22323032362d31322d32355430313a30303a30365a222c2264617461223a7b226964223a2273616d706c65222c22737461747573223a22636f6d706c65746564227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-566c-ec57-8dc4-af32c7938ea3', '{"\\x4c696e6561722d44656c6976657279","\\x73616d706c65","\\x4c696e6561722d4576656e74","\\x4973737565","\\x4c696e6561722d5369676e6174757265","\\x66373731653739346631313138363638626431373464373061353136343639313338643738366461333830343239666135356361616661353932656432306565","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313434","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b22616374696f6e223a22637265617465222c2274797065223a224973737565222c22637265617465644174223a22323032362d31322d32355430313a30303a30365a222c2264617461223a7b226964223a2273616d706c65222c227469746c65223a22412073616d706c65227d2c22776562686f6f6b54696d657374616d70223a313739383136303430363132337d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5673-ec57-8dc4-af33c4f249bd', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313139","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x456c6576656e6c6162732d5369676e6174757265","\\x743d313739383136303430362c76303d37313761396238336263306437633063346535653764363938313332306132363062343266656664323464613766623835646566343530356631383763613263"}', '\x7b2274797065223a22706f73745f63616c6c5f7472616e736372697074696f6e222c226576656e745f74696d657374616d70223a313739383136303430362c2264617461223a7b226167656e745f6964223a2273616d706c65222c22636f6e766572736174696f6e5f6964223a2273616d706c65227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-567e-ec57-8dc4-af341dd4840c', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313235","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d48756273706f742d526571756573742d54696d657374616d70","\\x31373938313630343036313431","\\x582d48756273706f742d5369676e61747572652d5633","\\x747a7331706566432b646975795770542f366138417566324f5a324d316e6a4771663054432b6c3246704d3d"}', '\x7b226576656e744964223a2273616d706c65222c22737562736372697074696f6e54797065223a22636f6e746163742e6372656174696f6e222c226f626a6563744964223a2273616d706c65222c226f636375727265644174223a313739383136303430363134312c22617474656d70744e756d626572223a307d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5682-ec57-8dc4-af342fe1135c', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313435","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d5371756172652d486d61637368613235362d5369676e6174757265","\\x48495a48674e2f462b484a6778426e6533765135794d7562696a51554e2f466247464746756c4d766c4d453d"}', '\x7b226d65726368616e745f6964223a2273616d706c65222c2274797065223a227061796d656e742e63726561746564222c226576656e745f6964223a2273616d706c65222c22637265617465645f6174223a22323032362d31322d32355430313a30303a30365a222c2264617461223a7b2274797065223a227061796d656e74222c226964223a2273616d706c65227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-56c0-ec57-8dc4-af39230902e0', '{"\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3232","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x72756c65","\\x576562686f6f6b2d5369676e6174757265","\\x76312c32675a33734b614769653371336a466e2f6c706746362f752b65546565665a4d51636a524e3748374c58303d"}', '\x7b226e223a393030373139393235343734303939337d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59ca-ec57-8dc4-af3cdcdabf6f', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22322064656c6976657269657320746f20676f6e6520646965643b20746865206c61737420617474656d707420676f7420737461747573203431302e20466978207468652063617573652c207468656e2072756e3a20706f737465726e207265747279202d2d74617267657420676f6e653b206f722067697665207468656d2075703a20706f737465726e2063616e63656c202d2d74617267657420676f6e65202d2d7374617475732064656164222c22746172676574223a22676f6e65222c22636f756e74223a322c226576656e74223a226576745f30314d414e42434e514158484252564835463745593644513248222c227374617475735f636f6465223a3431307d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59ce-ec57-8dc4-af3d3474d0c3', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2034206576656e7473206f6620736f75726365206f70656e616920696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4e4b584842525648354637323841533431443b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f75726365206f70656e6169202d2d72756c652d6661696c6564222c22736f75726365223a226f70656e6169222c22636f756e74223a342c226576656e74223a226576745f30314d414e42434e4e4b58484252564835463732384153343144222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59d0-ec57-8dc4-af3da24474c5', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f75726365206769746c616220696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4844584842525648354635585750464647363b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f75726365206769746c6162202d2d72756c652d6661696c6564222c22736f75726365223a226769746c6162222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e484458484252564835463558575046464736222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59d3-ec57-8dc4-af3e842875af', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f75726365207a6f6f6d20696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4a50584842525648354636335456454241463b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f75726365207a6f6f6d202d2d72756c652d6661696c6564222c22736f75726365223a227a6f6f6d222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4a5058484252564835463633545645424146222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59d5-ec57-8dc4-af402e40c242', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2032206576656e7473206f6620736f757263652067697468756220696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4e53584842525648354637335a544a3644503b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f7572636520676974687562202d2d72756c652d6661696c6564222c22736f75726365223a22676974687562222c22636f756e74223a322c226576656e74223a226576745f30314d414e42434e4e53584842525648354637335a544a364450222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59d8-ec57-8dc4-af411d2aefdd', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f7572636520706164646c6520696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4b32584842525648354636395a57483342303b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f7572636520706164646c65202d2d72756c652d6661696c6564222c22736f75726365223a22706164646c65222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4b32584842525648354636395a5748334230222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59db-ec57-8dc4-af41db592f26', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f757263652063657265627269756d20696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e47345848425256483546354e45504b48314e3b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f757263652063657265627269756d202d2d72756c652d6661696c6564222c22736f75726365223a2263657265627269756d222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e47345848425256483546354e45504b48314e222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59de-ec57-8dc4-af42c713468c', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f757263652073656e74727920696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4d52584842525648354636515357435733583b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f757263652073656e747279202d2d72756c652d6661696c6564222c22736f75726365223a2273656e747279222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4d5258484252564835463651535743573358222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59e0-ec57-8dc4-af4395a148e2', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f75726365207374616e6461726420696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e474d5848425256483546355245384e3143373b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f75726365207374616e64617264202d2d72756c652d6661696c6564222c22736f75726365223a227374616e64617264222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e474d5848425256483546355245384e314337222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59e1-ec57-8dc4-af447920c7fb', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f7572636520616e7468726f70696320696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e475158484252564835463553593350524d423b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f7572636520616e7468726f706963202d2d72756c652d6661696c6564222c22736f75726365223a22616e7468726f706963222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e475158484252564835463553593350524d42222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59e2-ec57-8dc4-af452c2f6c79', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f7572636520776176697320696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e46455848425256483546354b35474e4e4a473b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f75726365207761766973202d2d72756c652d6661696c6564222c22736f75726365223a227761766973222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e46455848425256483546354b35474e4e4a47222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59e4-ec57-8dc4-af4629fb0dc6', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2033206576656e7473206f6620736f75726365206f72646572656420696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e5130584842525648354637425a354b5637423b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f75726365206f726465726564202d2d72756c652d6661696c6564222c22736f75726365223a226f726465726564222c22636f756e74223a332c226576656e74223a226576745f30314d414e42434e5130584842525648354637425a354b563742222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59e5-ec57-8dc4-af4679ac1e40', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f757263652074776974636820696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4d385848425256483546364a443641445a5a3b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f7572636520747769746368202d2d72756c652d6661696c6564222c22736f75726365223a22747769746368222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4d385848425256483546364a443641445a5a222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59e7-ec57-8dc4-af467ad79bd9', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f757263652073686f7069667920696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e485a584842525648354636304b4d544e47503b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f757263652073686f70696679202d2d72756c652d6661696c6564222c22736f75726365223a2273686f70696679222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e485a584842525648354636304b4d544e4750222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5688-ec57-8dc4-af349a6537ff', '{"\\x5477697463682d4576656e747375622d4d6573736167652d5369676e6174757265","\\x7368613235363d64326138646135333962343432373438306639383865656231636436666161663131326665303933306133613834643334623132646230343032653332333265","\\x5477697463682d4576656e747375622d537562736372697074696f6e2d54797065","\\x73747265616d2e6f6e6c696e65","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313531","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x5477697463682d4576656e747375622d4d6573736167652d54696d657374616d70","\\x323032362d31322d32355430313a30303a30365a","\\x5477697463682d4576656e747375622d4d6573736167652d54797065","\\x6e6f74696669636174696f6e","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x5477697463682d4576656e747375622d4d6573736167652d4964","\\x73616d706c65"}', '\x7b22737562736372697074696f6e223a7b226964223a2273616d706c65222c2274797065223a2273747265616d2e6f6e6c696e65222c22737461747573223a22656e61626c6564227d2c226576656e74223a7b2262726f61646361737465725f757365725f6964223a2273616d706c65222c22737461727465645f6174223a22323032362d31322d32355430313a30303a30365a227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-5698-ec57-8dc4-af35f3c6707d', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3732","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x526571756573742d4964","\\x73616d706c65","\\x53656e7472792d486f6f6b2d5265736f75726365","\\x6973737565","\\x53656e7472792d486f6f6b2d5369676e6174757265","\\x66636135323937353630633638626438303564316636373235623764653434303065396633623830323861363431336238306436653133353365396136313362","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b22616374696f6e223a2263726561746564222c2264617461223a7b226973737565223a7b226964223a2273616d706c65222c227469746c65223a22412073616d706c65227d7d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-56ac-ec57-8dc4-af37a2d3841f', '{"\\x576562686f6f6b2d5369676e6174757265","\\x76312c66345651394765494f695448754231736a7a31744b65764f726f58365730563550335676504c3179334e593d","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x33363236","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x6c61726765"}', '\x7b2274797065223a226c61726765222c2274657874223a2273746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d707265737365642073746f72656420636f6d7072657373656420227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-56b3-ec57-8dc4-af3890ac902d', '{"\\x576562686f6f6b2d4964","\\x62696e617279","\\x576562686f6f6b2d5369676e6174757265","\\x76312c4569596f3838417259494d53396548486c4870486c424633586f55356a616267696d3175673661394c51513d","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x32","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x00ff', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-56b9-ec57-8dc4-af38ffa919b6', '{"\\x582d4875622d5369676e6174757265","\\x736861313d64353236613964633530363432306239363038336363316265646539663632356361303266633037","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x436f6e74656e742d4c656e677468","\\x3431","\\x582d4769746875622d44656c6976657279","\\x666f726d","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d37653434633836353336373835346430326438306136636366343839346335633337623966376233383861393934313666363639643262363536353934313962","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f782d7777772d666f726d2d75726c656e636f646564","\\x582d4769746875622d4576656e74","\\x697373756573"}', '\x7061796c6f61643d253742253232616374696f6e253232253341253232636c6f736564253232253744', false, true, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-56d0-ec57-8dc4-af3a889b269a', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313039","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x6669727374","\\x576562686f6f6b2d5369676e6174757265","\\x76312c5569384c6e7a6d5835694d784e5964304c724e326543516e5361582f483061727455466b3765354c61306b3d","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036"}', '\x7b226964223a226576745f6669727374222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739383136303430362c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a226669727374227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-56da-ec57-8dc4-af3a9c109640', '{"\\x436f6e74656e742d4c656e677468","\\x313131","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x7365636f6e64","\\x576562686f6f6b2d5369676e6174757265","\\x76312c4241337664637277436c7a73582b7859656566352f52742b61524c6968494f3153533577646147676f576f3d","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31"}', '\x7b226964223a226576745f7365636f6e64222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739383136303430362c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a227365636f6e64227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-568f-ec57-8dc4-af3561b53a40', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313436","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d5061676572647574792d5369676e6174757265","\\x76313d65366537343131333861383431336535653764336639373063666631323834376466663532383737646233343531616439333765306264633238663733346232"}', '\x7b226576656e74223a7b226964223a2273616d706c65222c226576656e745f74797065223a22696e636964656e742e747269676765726564222c227265736f757263655f74797065223a22696e636964656e74222c226f636375727265645f6174223a22323032362d31322d32355430313a30303a30365a222c2264617461223a7b226964223a2273616d706c65227d7d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-56a2-ec57-8dc4-af36f1eb75b8', '{"\\x576562686f6f6b2d5369676e6174757265","\\x76312c316d665056365039614d6470765641544e4b78374936466649646d6f76746f444a47443475717964646a303d","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3431","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x7a6970706564"}', '\x1f8b08000000000000ffaa562aa92c4855b252aaca2c28484d51aa05040000ffff52291a5c11000000', true, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-56c8-ec57-8dc4-af3a17c4c8c7', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3936","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d4769746875622d4576656e74","\\x697373756573","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d66356231613662346135313837643663356164356661316439623663393362616230643062356466613533316631613863343031336530336432396132643633","\\x582d4769746875622d44656c6976657279","\\x636f6e74656e74","\\x582d4875622d5369676e6174757265","\\x736861313d30636362313262303633633036623638613463656139343632323761366538643935303833373532"}', '\x7b22616374696f6e223a226f70656e6564222c226973737565223a7b226e756d626572223a372c227469746c65223a22412073616d706c65227d2c227265706f7369746f7279223a7b2266756c6c5f6e616d65223a22636f6e74656e74227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-56e0-ec57-8dc4-af3afe59eceb', '{"\\x576562686f6f6b2d5369676e6174757265","\\x76312c583147374e716b5a306258675776666630627654466449342f32486c3150774b4b54743541726757756f633d","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313039","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x7468697264"}', '\x7b226964223a226576745f7468697264222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739383136303430362c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a227468697264227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', '{"\\x436f6e74656e742d4c656e677468","\\x313135","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x74726f75626c6564","\\x576562686f6f6b2d5369676e6174757265","\\x76312c7a37786a6873367866446b4f6168493751546a5242773843636c6a2f414761573568432f37575766756b733d","\\x576562686f6f6b2d54696d657374616d70","\\x31373938313630343036","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31"}', '\x7b226964223a226576745f74726f75626c6564222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739383136303430362c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a2274726f75626c6564227d7d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59e8-ec57-8dc4-af46d282ad28', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f75726365207468756e64657262697420696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e46575848425256483546354b474a483758323b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f75726365207468756e646572626974202d2d72756c652d6661696c6564222c22736f75726365223a227468756e646572626974222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e46575848425256483546354b474a48375832222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59ea-ec57-8dc4-af479831fd54', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f757263652068756273706f7420696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4b59584842525648354636474558393130433b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f757263652068756273706f74202d2d72756c652d6661696c6564222c22736f75726365223a2268756273706f74222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4b5958484252564835463647455839313043222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59ec-ec57-8dc4-af483332c172', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f7572636520736c61636b20696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4852584842525648354636304130333250373b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f7572636520736c61636b202d2d72756c652d6661696c6564222c22736f75726365223a22736c61636b222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e485258484252564835463630413033325037222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59ed-ec57-8dc4-af4880f40ded', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f75726365207477696c696f20696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4a36584842525648354636314153534148353b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f75726365207477696c696f202d2d72756c652d6661696c6564222c22736f75726365223a227477696c696f222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4a3658484252564835463631415353414835222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59ef-ec57-8dc4-af496544ee1a', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f75726365206c696e65617220696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4b4358484252564835463642335337334e333b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f75726365206c696e656172202d2d72756c652d6661696c6564222c22736f75726365223a226c696e656172222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4b4358484252564835463642335337334e33222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59f0-ec57-8dc4-af49787986cc', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f7572636520656c6576656e6c61627320696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4b4b584842525648354636463246344a44583b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f7572636520656c6576656e6c616273202d2d72756c652d6661696c6564222c22736f75726365223a22656c6576656e6c616273222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4b4b584842525648354636463246344a4458222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59f2-ec57-8dc4-af4a4243167d', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f75726365206570697468726520696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e46385848425256483546354a464d385a455a3b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f757263652065706974687265202d2d72756c652d6661696c6564222c22736f75726365223a2265706974687265222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e46385848425256483546354a464d385a455a222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59f3-ec57-8dc4-af4af55cba15', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f757263652073717561726520696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4d32584842525648354636475159323454573b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f7572636520737175617265202d2d72756c652d6661696c6564222c22736f75726365223a22737175617265222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4d3258484252564835463647515932345457222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59f4-ec57-8dc4-af4b431b5d20', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f757263652074726f75626c656420696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e5141584842525648354637455936445132483b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f757263652074726f75626c6564202d2d72756c652d6661696c6564222c22736f75726365223a2274726f75626c6564222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e514158484252564835463745593644513248222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59f6-ec57-8dc4-af4b689d7b52', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f757263652070616765726475747920696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4d465848425256483546364e475641454a303b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f7572636520706167657264757479202d2d72756c652d6661696c6564222c22736f75726365223a22706167657264757479222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4d465848425256483546364e475641454a30222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59f7-ec57-8dc4-af4c02007022', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f757263652062792d636f6e74656e7420696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e5038584842525648354637384257394a36373b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f757263652062792d636f6e74656e74202d2d72756c652d6661696c6564222c22736f75726365223a2262792d636f6e74656e74222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e5038584842525648354637384257394a3637222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59fa-ec57-8dc4-af4c0b15e935', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f75726365206d65746120696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e4a58584842525648354636364e30314d38583b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f75726365206d657461202d2d72756c652d6661696c6564222c22736f75726365223a226d657461222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e4a58584842525648354636364e30314d3858222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);
INSERT INTO postern.requests VALUES ('01a2aab6-59fc-ec57-8dc4-af4c3b5c6fae', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22412072756c65206661696c6564206f6e2031206576656e74206f6620736f757263652062792d72756c6520696e20746865206c617374206461792c206d6f737420726563656e746c7920726f757465205c2262726f6b656e5c222e20536565207768793a20706f737465726e206576656e74732073686f77206576745f30314d414e42434e50305848425256483546373448474a3051303b207468656e20666978207468652072756c652c2072656c6f61642c20616e642072756e3a20706f737465726e207265706c6179202d2d736f757263652062792d72756c65202d2d72756c652d6661696c6564222c22736f75726365223a2262792d72756c65222c22636f756e74223a312c226576656e74223a226576745f30314d414e42434e50305848425256483546373448474a305130222c2272756c65223a22726f757465205c2262726f6b656e5c22227d', false, false, '\x', NULL);



INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'anthropic', '\x73657373696f6e2e7374617475735f69646c6564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'by-content', '\x6973737565732e6f70656e6564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'by-rule', '\x756e6b6e6f776e', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'cerebrium', '\x66756e6374696f6e2e726573706f6e7365', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'elevenlabs', '\x706f73745f63616c6c5f7472616e736372697074696f6e', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'epithre', '\x62617463682e636f6d706c65746564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'github', '\x6973737565732e636c6f736564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'github', '\x6973737565732e6f70656e6564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'gitlab', '\x70757368', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'hubspot', '\x636f6e746163742e6372656174696f6e', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'linear', '\x4973737565', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'meta', '\x70616765', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'openai', '\x6c61726765', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'openai', '\x726573706f6e73652e636f6d706c65746564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'openai', '\x756e6b6e6f776e', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'openai', '\x7a6970706564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'ordered', '\x726573706f6e73652e636f6d706c65746564', 0, 3);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'paddle', '\x7472616e73616374696f6e2e636f6d706c65746564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'pagerduty', '\x696e636964656e742e747269676765726564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'sentry', '\x69737375652e63726561746564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'shopify', '\x6f72646572732f70616964', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'slack', '\x6170705f6d656e74696f6e', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'square', '\x7061796d656e742e63726561746564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'standard', '\x6f726465722e636f6d706c65746564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'thunderbit', '\x62617463682e636f6d706c65746564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'troubled', '\x726573706f6e73652e636f6d706c65746564', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'twilio', '\x756e6b6e6f776e', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'twitch', '\x73747265616d2e6f6e6c696e65', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'wavis', '\x636f6d707574655f636f6d706c657465', 0, 1);
INSERT INTO postern.routing_counts VALUES ('2026-12-25 01:00:00+00', 'zoom', '\x7265636f7264696e672e636f6d706c65746564', 0, 1);



INSERT INTO postern.rule_failures VALUES ('anthropic', '2026-12-25 01:00:06.045581+00', '01a2aab6-5617-ec57-8dc4-af2e7c3b628b', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('by-content', '2026-12-25 01:00:06.223764+00', '01a2aab6-56c8-ec57-8dc4-af3a17c4c8c7', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('by-rule', '2026-12-25 01:00:06.215901+00', '01a2aab6-56c0-ec57-8dc4-af39230902e0', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('cerebrium', '2026-12-25 01:00:06.031179+00', '01a2aab6-5604-ec57-8dc4-af2d5d69c435', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('elevenlabs', '2026-12-25 01:00:06.141724+00', '01a2aab6-5673-ec57-8dc4-af33c4f249bd', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('epithre', '2026-12-25 01:00:05.997574+00', '01a2aab6-55e8-ec57-8dc4-af2c9f447ddf', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('github', '2026-12-25 01:00:06.208288+00', '01a2aab6-56b9-ec57-8dc4-af38ffa919b6', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('gitlab', '2026-12-25 01:00:06.071809+00', '01a2aab6-562d-ec57-8dc4-af2f7967be06', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('hubspot', '2026-12-25 01:00:06.145462+00', '01a2aab6-567e-ec57-8dc4-af341dd4840c', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('linear', '2026-12-25 01:00:06.130895+00', '01a2aab6-566c-ec57-8dc4-af32c7938ea3', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('meta', '2026-12-25 01:00:06.114209+00', '01a2aab6-565d-ec57-8dc4-af31aa00d11d', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('openai', '2026-12-25 01:00:06.201338+00', '01a2aab6-56b3-ec57-8dc4-af3890ac902d', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('ordered', '2026-12-25 01:00:06.250093+00', '01a2aab6-56e0-ec57-8dc4-af3afe59eceb', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('paddle', '2026-12-25 01:00:06.123663+00', '01a2aab6-5662-ec57-8dc4-af327fc88d60', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('pagerduty', '2026-12-25 01:00:06.166683+00', '01a2aab6-568f-ec57-8dc4-af3561b53a40', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('sentry', '2026-12-25 01:00:06.17627+00', '01a2aab6-5698-ec57-8dc4-af35f3c6707d', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('shopify', '2026-12-25 01:00:06.086311+00', '01a2aab6-563f-ec57-8dc4-af30274d5616', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('slack', '2026-12-25 01:00:06.078607+00', '01a2aab6-5638-ec57-8dc4-af3014018ac7', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('square', '2026-12-25 01:00:06.152093+00', '01a2aab6-5682-ec57-8dc4-af342fe1135c', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('standard', '2026-12-25 01:00:06.038716+00', '01a2aab6-5614-ec57-8dc4-af2e1c8a8587', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('thunderbit', '2026-12-25 01:00:06.018234+00', '01a2aab6-55fc-ec57-8dc4-af2ce1289fa2', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('troubled', '2026-12-25 01:00:06.263009+00', '01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('twilio', '2026-12-25 01:00:06.100792+00', '01a2aab6-5646-ec57-8dc4-af30559caa25', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('twitch', '2026-12-25 01:00:06.158016+00', '01a2aab6-5688-ec57-8dc4-af349a6537ff', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('wavis', '2026-12-25 01:00:06.010022+00', '01a2aab6-55ee-ec57-8dc4-af2ccb0ad650', '\x726f757465202262726f6b656e22');
INSERT INTO postern.rule_failures VALUES ('zoom', '2026-12-25 01:00:06.108897+00', '01a2aab6-5656-ec57-8dc4-af30f5b72d4f', '\x726f757465202262726f6b656e22');



INSERT INTO postern.schema_version VALUES (10);



INSERT INTO postern.secret_uses VALUES ('anthropic', '0fde4531', 1, '2026-12-25 01:00:06.039+00');
INSERT INTO postern.secret_uses VALUES ('by-content', 'a3348a94', 1, '2026-12-25 01:00:06.216+00');
INSERT INTO postern.secret_uses VALUES ('by-rule', '48271421', 1, '2026-12-25 01:00:06.208+00');
INSERT INTO postern.secret_uses VALUES ('cerebrium', 'bd6703ab', 1, '2026-12-25 01:00:06.02+00');
INSERT INTO postern.secret_uses VALUES ('elevenlabs', '7a6f2a36', 1, '2026-12-25 01:00:06.131+00');
INSERT INTO postern.secret_uses VALUES ('epithre', '595e82d4', 1, '2026-12-25 01:00:05.992+00');
INSERT INTO postern.secret_uses VALUES ('github', '4466868a', 2, '2026-12-25 01:00:06.201+00');
INSERT INTO postern.secret_uses VALUES ('gitlab', '72930f52', 1, '2026-12-25 01:00:06.061+00');
INSERT INTO postern.secret_uses VALUES ('hubspot', '636ab041', 1, '2026-12-25 01:00:06.142+00');
INSERT INTO postern.secret_uses VALUES ('linear', '3389bdcf', 1, '2026-12-25 01:00:06.124+00');
INSERT INTO postern.secret_uses VALUES ('meta', '4367feaa', 1, '2026-12-25 01:00:06.109+00');
INSERT INTO postern.secret_uses VALUES ('openai', '3f6b1dc6', 4, '2026-12-25 01:00:06.195+00');
INSERT INTO postern.secret_uses VALUES ('ordered', '71004a88', 3, '2026-12-25 01:00:06.24+00');
INSERT INTO postern.secret_uses VALUES ('paddle', '1e700840', 1, '2026-12-25 01:00:06.114+00');
INSERT INTO postern.secret_uses VALUES ('pagerduty', '16ca9434', 1, '2026-12-25 01:00:06.159+00');
INSERT INTO postern.secret_uses VALUES ('sentry', 'fa5d74b9', 1, '2026-12-25 01:00:06.168+00');
INSERT INTO postern.secret_uses VALUES ('shopify', '69ee66ff', 1, '2026-12-25 01:00:06.079+00');
INSERT INTO postern.secret_uses VALUES ('slack', '72fd574f', 1, '2026-12-25 01:00:06.072+00');
INSERT INTO postern.secret_uses VALUES ('square', '9d271beb', 1, '2026-12-25 01:00:06.146+00');
INSERT INTO postern.secret_uses VALUES ('standard', 'beb2cd19', 1, '2026-12-25 01:00:06.036+00');
INSERT INTO postern.secret_uses VALUES ('thunderbit', '586a2e46', 1, '2026-12-25 01:00:06.012+00');
INSERT INTO postern.secret_uses VALUES ('troubled', '124bb2fb', 1, '2026-12-25 01:00:06.25+00');
INSERT INTO postern.secret_uses VALUES ('twilio', '9569e5b2', 1, '2026-12-25 01:00:06.086+00');
INSERT INTO postern.secret_uses VALUES ('twitch', 'f288bb8a', 1, '2026-12-25 01:00:06.152+00');
INSERT INTO postern.secret_uses VALUES ('wavis', '15b1b0d0', 1, '2026-12-25 01:00:05.998+00');
INSERT INTO postern.secret_uses VALUES ('zoom', 'cd34520f', 1, '2026-12-25 01:00:06.102+00');






INSERT INTO postern.tallies VALUES ('sink', 4, -2, 0, 0);
INSERT INTO postern.tallies VALUES ('sink', 10, -3, 0, 0);
INSERT INTO postern.tallies VALUES ('held', 8, 2, 0, 0);
INSERT INTO postern.tallies VALUES ('sink', 8, 8, 0, 0);
INSERT INTO postern.tallies VALUES ('held', 9, 1, 0, 0);
INSERT INTO postern.tallies VALUES ('sink', 9, 5, 0, 0);
INSERT INTO postern.tallies VALUES ('failing', 9, 1, 0, 0);
INSERT INTO postern.tallies VALUES ('gone', 9, 1, 0, 0);
INSERT INTO postern.tallies VALUES ('sink', 7, -8, 0, 0);
INSERT INTO postern.tallies VALUES ('gone', 6, -1, 1, 0);
INSERT INTO postern.tallies VALUES ('gone', 8, 1, -1, 0);
INSERT INTO postern.tallies VALUES ('gone', 4, -1, 1, 0);



INSERT INTO postern.target_attempts VALUES ('failing', NULL, 2, '2026-12-25 01:00:06.289+00', '2026-12-25 01:00:06.326+00', '01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 502, '\x');
INSERT INTO postern.target_attempts VALUES ('gone', NULL, 2, '2026-12-25 01:00:06.273+00', '2026-12-25 01:00:06.326+00', '01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 410, '\x');
INSERT INTO postern.target_attempts VALUES ('sink', '2026-12-25 01:00:06.266+00', 0, NULL, NULL, NULL, 0, '\x');



INSERT INTO postern.target_traffic VALUES ('failing', '2026-12-25 01:00:00+00', 0, 2, '{2,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0}', '01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 502);
INSERT INTO postern.target_traffic VALUES ('gone', '2026-12-25 01:00:00+00', 0, 2, '{2,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0}', '01a2aab6-56ea-ec57-8dc4-af3bbc66dc51', 410);
INSERT INTO postern.target_traffic VALUES ('sink', '2026-12-25 01:00:00+00', 31, 0, '{27,1,3,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0}', NULL, 0);



INSERT INTO postern.targets VALUES ('held', true, NULL);
INSERT INTO postern.targets VALUES ('sink', false, NULL);



INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'anthropic', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'by-content', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'by-rule', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'cerebrium', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'elevenlabs', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'epithre', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'github', 2, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'gitlab', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'hubspot', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'linear', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'meta', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'openai', 4, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'ordered', 3, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'paddle', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'pagerduty', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'sentry', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'shopify', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'slack', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'square', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'standard', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'thunderbit', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'troubled', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'twilio', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'twitch', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'wavis', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'zoom', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'stripe', 0, 0, 1);
INSERT INTO postern.traffic VALUES ('2026-12-25 01:00:00+00', 'token', 0, 0, 1);






SELECT pg_catalog.setval('postern.deliveries_place_seq', 37, true);



ALTER TABLE ONLY postern.attempts
    ADD CONSTRAINT attempts_pkey PRIMARY KEY (event, target, nth);



ALTER TABLE ONLY postern.audit_log
    ADD CONSTRAINT audit_log_pkey PRIMARY KEY (id);



ALTER TABLE ONLY postern.dedupe_keys
    ADD CONSTRAINT dedupe_keys_pkey PRIMARY KEY (digest);



ALTER TABLE ONLY postern.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (event, target);



ALTER TABLE ONLY postern.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);



ALTER TABLE ONLY postern.fetches
    ADD CONSTRAINT fetches_pkey PRIMARY KEY (event);



ALTER TABLE ONLY postern.horizons
    ADD CONSTRAINT horizons_pkey PRIMARY KEY (source);



ALTER TABLE ONLY postern.objects
    ADD CONSTRAINT objects_pkey PRIMARY KEY (event);



ALTER TABLE ONLY postern.order_holds
    ADD CONSTRAINT order_holds_pkey PRIMARY KEY (order_key, event, lease);



ALTER TABLE ONLY postern.records
    ADD CONSTRAINT records_pkey PRIMARY KEY (kind, name);



ALTER TABLE ONLY postern.rejections
    ADD CONSTRAINT rejections_pkey PRIMARY KEY (id);



ALTER TABLE ONLY postern.requests
    ADD CONSTRAINT requests_pkey PRIMARY KEY (event);



ALTER TABLE ONLY postern.routing_counts
    ADD CONSTRAINT routing_counts_pkey PRIMARY KEY (hour, source, type);



ALTER TABLE ONLY postern.rule_failures
    ADD CONSTRAINT rule_failures_pkey PRIMARY KEY (source);



ALTER TABLE ONLY postern.secret_uses
    ADD CONSTRAINT secret_uses_pkey PRIMARY KEY (source, secret);



ALTER TABLE ONLY postern.shared_heads
    ADD CONSTRAINT shared_heads_pkey PRIMARY KEY (digest);



ALTER TABLE ONLY postern.tallies
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (target, slot);



ALTER TABLE ONLY postern.target_attempts
    ADD CONSTRAINT target_attempts_pkey PRIMARY KEY (target);



ALTER TABLE ONLY postern.target_traffic
    ADD CONSTRAINT target_traffic_pkey PRIMARY KEY (target, minute);



ALTER TABLE ONLY postern.targets
    ADD CONSTRAINT targets_pkey PRIMARY KEY (name);



ALTER TABLE ONLY postern.traffic
    ADD CONSTRAINT traffic_pkey PRIMARY KEY (minute, source);



ALTER TABLE ONLY postern.wake_counts
    ADD CONSTRAINT wake_counts_pkey PRIMARY KEY (name);



CREATE INDEX dedupe_keys_orphans ON postern.dedupe_keys USING btree (passes_until) WHERE orphan;



CREATE INDEX deliveries_bursts ON postern.deliveries USING btree (burst_key, burst_until) WHERE (burst_key IS NOT NULL);



CREATE INDEX deliveries_delivered ON postern.deliveries USING btree (target, event) WHERE (status = 'delivered'::text);



CREATE INDEX deliveries_fresh ON postern.deliveries USING btree (target, place) WHERE (lane = 'fresh'::text);



CREATE INDEX deliveries_lines ON postern.deliveries USING btree (order_key, place) WHERE ((order_key IS NOT NULL) AND (lane IS NOT NULL));



CREATE INDEX deliveries_retries ON postern.deliveries USING btree (target, due) WHERE (lane = 'retry'::text);



CREATE INDEX deliveries_scheduled ON postern.deliveries USING btree (target, not_before) WHERE (schedule = 'first'::text);



CREATE INDEX deliveries_timed ON postern.deliveries USING btree (target, not_before) WHERE ((not_before IS NOT NULL) AND (status = 'pending'::text));



CREATE INDEX deliveries_undelivered ON postern.deliveries USING btree (target, status, event) WHERE (status <> 'delivered'::text);



CREATE INDEX events_by_delivery_id ON postern.events USING btree (delivery_id_hash, id) WHERE (delivery_id_hash IS NOT NULL);



CREATE INDEX events_by_source ON postern.events USING btree (source COLLATE "C", id);



CREATE INDEX events_by_subject ON postern.events USING btree (subject_hash, id) WHERE (subject_hash IS NOT NULL);



CREATE INDEX events_by_type ON postern.events USING btree (substr(type, 1, 80), id);



CREATE INDEX events_unrouted ON postern.events USING btree (id) WHERE (routed IS NULL);



CREATE INDEX fetches_pending ON postern.fetches USING btree (source, due, event) WHERE (status = 'pending'::text);



CREATE INDEX rejections_by_source ON postern.rejections USING btree (source, id);



CREATE INDEX shared_heads_unused ON postern.shared_heads USING btree (digest) WHERE (users = 0);



CREATE INDEX target_traffic_minute_idx ON postern.target_traffic USING btree (minute);



ALTER TABLE ONLY postern.fetches
    ADD CONSTRAINT fetches_event_fkey FOREIGN KEY (event) REFERENCES postern.events(id) ON DELETE CASCADE;



ALTER TABLE ONLY postern.objects
    ADD CONSTRAINT objects_event_fkey FOREIGN KEY (event) REFERENCES postern.requests(event) ON DELETE CASCADE;




