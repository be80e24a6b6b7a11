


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



INSERT INTO postern.attempts VALUES ('01a2a0c8-cd9e-571a-2db7-614dac822081', 'sink', 1, 1, 0, '2026-12-23 02:44:04.13443+00', 368770, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cda1-8f70-66c1-a5b99e3501e5', 'sink', 1, 1, 0, '2026-12-23 02:44:04.146687+00', 157474, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdab-3b10-1d74-b0057b41b8c2', 'sink', 1, 1, 0, '2026-12-23 02:44:04.149013+00', 382617, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdb4-e3af-3b24-f46c1a42c0f4', 'sink', 1, 1, 0, '2026-12-23 02:44:04.161737+00', 1787687, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdbc-4d21-8672-83343b2ca41e', 'sink', 1, 1, 0, '2026-12-23 02:44:04.165405+00', 1736700, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdaf-8afb-f607-4a309a1a03dc', 'sink', 1, 1, 0, '2026-12-23 02:44:04.167365+00', 126426, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdc4-ab9e-eb2b-66f93ca4b0dd', 'sink', 1, 1, 0, '2026-12-23 02:44:04.174854+00', 179035, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdcb-c17d-197c-fed715502bbf', 'sink', 1, 1, 0, '2026-12-23 02:44:04.176487+00', 118973, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdcf-be49-a225-477000f7306d', 'sink', 1, 1, 0, '2026-12-23 02:44:04.192609+00', 581117, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdde-d36a-8071-da11b24156a6', 'sink', 1, 1, 0, '2026-12-23 02:44:04.201402+00', 297958, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cde5-7433-1363-254f346d958a', 'sink', 1, 1, 0, '2026-12-23 02:44:04.202628+00', 120796, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cde9-9693-6eae-139ba604799f', 'sink', 1, 1, 0, '2026-12-23 02:44:04.208679+00', 1688420, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cded-926b-a5a3-3f1739d30f5e', 'sink', 1, 1, 0, '2026-12-23 02:44:04.209464+00', 1027243, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdf0-258c-e1ad-34fb34904c4d', 'sink', 1, 1, 0, '2026-12-23 02:44:04.216187+00', 175358, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdf4-e878-b560-31cf5381b09d', 'sink', 1, 1, 0, '2026-12-23 02:44:04.223309+00', 703417, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdfc-c58f-a5e4-b9146db9ee52', 'sink', 1, 1, 0, '2026-12-23 02:44:04.227815+00', 612307, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-cdfe-f417-8cfc-4e5c9a91ce49', 'sink', 1, 1, 0, '2026-12-23 02:44:04.22934+00', 855631, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce03-7ce1-81a3-e339cb766a18', 'sink', 1, 1, 0, '2026-12-23 02:44:04.231728+00', 163446, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce05-880d-057b-ec25994d4e47', 'sink', 1, 1, 0, '2026-12-23 02:44:04.236284+00', 148718, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce0a-ee47-947d-12ef7316cd64', 'sink', 1, 1, 0, '2026-12-23 02:44:04.241846+00', 314799, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce0e-ed64-000c-fb967fc4936e', 'sink', 1, 1, 0, '2026-12-23 02:44:04.245+00', 703718, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce10-837a-63b8-a766520fce98', 'sink', 1, 1, 0, '2026-12-23 02:44:04.245578+00', 232075, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce12-2796-6a4b-cd939e9b0cf3', 'sink', 1, 1, 0, '2026-12-23 02:44:04.24726+00', 391353, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce14-68cd-aa1e-9c2270c2e100', 'sink', 1, 1, 0, '2026-12-23 02:44:04.252433+00', 991897, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce16-5e69-dcd2-8818893e57b6', 'sink', 1, 1, 0, '2026-12-23 02:44:04.25362+00', 168986, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce1b-0dd2-97bb-4d0006724c88', 'sink', 1, 1, 0, '2026-12-23 02:44:04.257063+00', 109354, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce20-a853-eb80-3cf754a4c084', 'sink', 1, 1, 0, '2026-12-23 02:44:04.267011+00', 1453901, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce23-0e15-7082-d672c2c4178a', 'sink', 1, 1, 0, '2026-12-23 02:44:04.268805+00', 120154, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce29-52a5-276a-9b9253ec168a', 'sink', 1, 1, 0, '2026-12-23 02:44:04.27362+00', 231423, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce30-b3e8-ca11-ac798ae827fa', 'sink', 1, 1, 0, '2026-12-23 02:44:04.279354+00', 864919, 200, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce35-5a46-530e-73382ddc8039', 'failing', 1, 1, 0, '2026-12-23 02:44:04.282857+00', 632464, 502, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce35-5a46-530e-73382ddc8039', 'gone', 1, 1, 0, '2026-12-23 02:44:04.283619+00', 1372870, 410, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce35-5a46-530e-73382ddc8039', 'gone', 2, 1, 1, '2026-12-23 02:44:04.299836+00', 156423, 410, '\x', '\x');
INSERT INTO postern.attempts VALUES ('01a2a0c8-ce35-5a46-530e-73382ddc8039', 'failing', 2, 1, 1, '2026-12-23 02:44:04.301292+00', 190196, 502, '\x', '\x');



INSERT INTO postern.dedupe_keys VALUES ('4fbfc7bc-7cea-81bd-ec62-d9be485bbeaf', 'ancient', '00e3c7a7-3400-050f-2d94-e01d42771f73', '2001-01-01 00:00:00+00', '2201-01-01 00:00:00+00', true);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-509b-299d76a7f38f', 'epithre', '01a2a0c8-cd9e-571a-2db7-614dac822081', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-91f6-8452c19df3dd', 'wavis', '01a2a0c8-cda1-8f70-66c1-a5b99e3501e5', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-795d-e66eb4da0c4c', 'thunderbit', '01a2a0c8-cdab-3b10-1d74-b0057b41b8c2', '2026-12-23 02:44:04.139+00', '2126-11-29 02:44:04.139+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-62c1-8ca2f2991214', 'cerebrium', '01a2a0c8-cdaf-8afb-f607-4a309a1a03dc', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-3528-12c80506cfb3', 'openai', '01a2a0c8-cdb4-e3af-3b24-f46c1a42c0f4', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-8511-bf88186dd7a6', 'standard', '01a2a0c8-cdbc-4d21-8672-83343b2ca41e', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-b161-91973a1f1e4c', 'anthropic', '01a2a0c8-cdc4-ab9e-eb2b-66f93ca4b0dd', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-301b-ac04f863f3cc', 'github', '01a2a0c8-cdcb-c17d-197c-fed715502bbf', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-84f4-c7c7b257103e', 'gitlab', '01a2a0c8-cdcf-be49-a225-477000f7306d', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-5004-bb1edd5852f3', 'slack', '01a2a0c8-cdde-d36a-8071-da11b24156a6', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-f32b-23cb5388a933', 'shopify', '01a2a0c8-cde5-7433-1363-254f346d958a', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-dc61-f0326950aff4', 'twilio', '01a2a0c8-cde9-9693-6eae-139ba604799f', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('1ebba6ce-c931-2b79-ebe2-d3ea83be95cd', 'zoom', '01a2a0c8-cded-926b-a5a3-3f1739d30f5e', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('5b9b198c-f152-fde3-9a15-624f93de4256', 'meta', '01a2a0c8-cdf0-258c-e1ad-34fb34904c4d', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-187c-786a7210c7b5', 'paddle', '01a2a0c8-cdf4-e878-b560-31cf5381b09d', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-814c-7bd9ab6759a6', 'linear', '01a2a0c8-cdfc-c58f-a5e4-b9146db9ee52', '2026-12-23 02:44:04.22+00', '2126-11-29 02:44:04.22+00', false);
INSERT INTO postern.dedupe_keys VALUES ('1a2c9ac1-5e52-328b-7a7f-044b9ce08532', 'elevenlabs', '01a2a0c8-cdfe-f417-8cfc-4e5c9a91ce49', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-730d-fcfa5aaddae3', 'hubspot', '01a2a0c8-ce03-7ce1-81a3-e339cb766a18', '2026-12-23 02:44:04.227+00', '2126-11-29 02:44:04.227+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-6313-0cb606e87486', 'square', '01a2a0c8-ce05-880d-057b-ec25994d4e47', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-a88f-b26cd7aaacb1', 'twitch', '01a2a0c8-ce0a-ee47-947d-12ef7316cd64', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-10e8-41b815fbd2f9', 'pagerduty', '01a2a0c8-ce0e-ed64-000c-fb967fc4936e', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('3d5ca53b-aac8-975b-001a-71569e779354', 'sentry', '01a2a0c8-ce10-837a-63b8-a766520fce98', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('6f42ee95-3c9f-e860-2fd4-4795d7f55bb4', 'openai', '01a2a0c8-ce12-2796-6a4b-cd939e9b0cf3', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('268576d5-0a74-2ae1-ae1c-779d45aed190', 'openai', '01a2a0c8-ce14-68cd-aa1e-9c2270c2e100', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('7fd1c816-3eb7-2933-0222-ba0acb09423c', 'github', '01a2a0c8-ce16-5e69-dcd2-8818893e57b6', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('89d8e02c-5579-9e5c-242e-3bf9e0f655c7', 'by-rule', '01a2a0c8-ce1b-0dd2-97bb-4d0006724c88', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('3af87440-b837-bf37-4b3e-b9a71133525e', 'by-content', '01a2a0c8-ce20-a853-eb80-3cf754a4c084', NULL, NULL, false);
INSERT INTO postern.dedupe_keys VALUES ('a1af0302-31ca-2fd2-9b81-21c67107722e', 'ordered', '01a2a0c8-ce23-0e15-7082-d672c2c4178a', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('a94dd4d3-c2c6-d254-6972-5dbcaa4f18e1', 'ordered', '01a2a0c8-ce29-52a5-276a-9b9253ec168a', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('656d3e8f-5442-38cd-5962-c6d80209045c', 'ordered', '01a2a0c8-ce30-b3e8-ca11-ac798ae827fa', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('f493047a-d0d3-d6b1-ba6d-5b228d8834fe', 'troubled', '01a2a0c8-ce35-5a46-530e-73382ddc8039', '2026-12-23 02:44:04+00', '2126-11-29 02:44:04+00', false);
INSERT INTO postern.dedupe_keys VALUES ('53477005-e7fc-21d5-77b8-b9e0e0a9673b', 'postern', '01a2a0c8-d180-a8ad-73fe-ae1ff65afc17', NULL, NULL, false);



INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdfe-f417-8cfc-4e5c9a91ce49', 'sink', 0, 17, 'delivered', 0, 1, 1, 855631, NULL, false, NULL, '2026-12-23 02:44:04.230195+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cd9e-571a-2db7-614dac822081', 'sink', 0, 1, 'delivered', 0, 1, 1, 368770, NULL, false, NULL, '2026-12-23 02:44:04.134799+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce03-7ce1-81a3-e339cb766a18', 'sink', 0, 18, 'delivered', 0, 1, 1, 163446, NULL, false, NULL, '2026-12-23 02:44:04.231891+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cda1-8f70-66c1-a5b99e3501e5', 'sink', 0, 2, 'delivered', 0, 1, 1, 157474, NULL, false, NULL, '2026-12-23 02:44:04.146844+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdab-3b10-1d74-b0057b41b8c2', 'sink', 0, 3, 'delivered', 0, 1, 1, 382617, NULL, false, NULL, '2026-12-23 02:44:04.149396+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce23-0e15-7082-d672c2c4178a', 'held', 1, 29, 'pending', 0, 0, 0, 0, '6aece9ec-bf0e-0805-5059-dcb5616dfea5', false, NULL, NULL, NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdb4-e3af-3b24-f46c1a42c0f4', 'sink', 0, 5, 'delivered', 0, 1, 1, 1787687, NULL, false, NULL, '2026-12-23 02:44:04.163525+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdbc-4d21-8672-83343b2ca41e', 'sink', 0, 6, 'delivered', 0, 1, 1, 1736700, NULL, false, NULL, '2026-12-23 02:44:04.167142+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdaf-8afb-f607-4a309a1a03dc', 'sink', 0, 4, 'delivered', 0, 1, 1, 126426, NULL, false, NULL, '2026-12-23 02:44:04.167492+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdc4-ab9e-eb2b-66f93ca4b0dd', 'sink', 0, 7, 'delivered', 0, 1, 1, 179035, NULL, false, NULL, '2026-12-23 02:44:04.175033+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdcb-c17d-197c-fed715502bbf', 'sink', 0, 8, 'delivered', 0, 1, 1, 118973, NULL, false, NULL, '2026-12-23 02:44:04.176606+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce1b-0dd2-97bb-4d0006724c88', 'sink', 0, 26, 'delivered', 0, 1, 1, 109354, NULL, false, NULL, '2026-12-23 02:44:04.257172+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdcf-be49-a225-477000f7306d', 'sink', 0, 9, 'delivered', 0, 1, 1, 581117, NULL, false, NULL, '2026-12-23 02:44:04.193191+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce29-52a5-276a-9b9253ec168a', 'held', 1, 31, 'pending', 0, 0, 0, 0, '6aece9ec-bf0e-0805-5059-dcb5616dfea5', true, NULL, NULL, NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdde-d36a-8071-da11b24156a6', 'sink', 0, 10, 'delivered', 0, 1, 1, 297958, NULL, false, NULL, '2026-12-23 02:44:04.2017+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cde5-7433-1363-254f346d958a', 'sink', 0, 11, 'delivered', 0, 1, 1, 120796, NULL, false, NULL, '2026-12-23 02:44:04.202749+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce23-0e15-7082-d672c2c4178a', 'sink', 0, 28, 'delivered', 0, 1, 1, 120154, NULL, false, NULL, '2026-12-23 02:44:04.268926+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cde9-9693-6eae-139ba604799f', 'sink', 0, 12, 'delivered', 0, 1, 1, 1688420, NULL, false, NULL, '2026-12-23 02:44:04.210368+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cded-926b-a5a3-3f1739d30f5e', 'sink', 0, 13, 'delivered', 0, 1, 1, 1027243, NULL, false, NULL, '2026-12-23 02:44:04.210491+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce30-b3e8-ca11-ac798ae827fa', 'held', 1, 33, 'pending', 0, 0, 0, 0, '6aece9ec-bf0e-0805-5059-dcb5616dfea5', true, NULL, NULL, NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdf0-258c-e1ad-34fb34904c4d', 'sink', 0, 14, 'delivered', 0, 1, 1, 175358, NULL, false, NULL, '2026-12-23 02:44:04.216362+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdf4-e878-b560-31cf5381b09d', 'sink', 0, 15, 'delivered', 0, 1, 1, 703417, NULL, false, NULL, '2026-12-23 02:44:04.224013+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-cdfc-c58f-a5e4-b9146db9ee52', 'sink', 0, 16, 'delivered', 0, 1, 1, 612307, NULL, false, NULL, '2026-12-23 02:44:04.228427+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce29-52a5-276a-9b9253ec168a', 'sink', 0, 30, 'delivered', 0, 1, 1, 231423, NULL, false, NULL, '2026-12-23 02:44:04.273851+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce30-b3e8-ca11-ac798ae827fa', 'sink', 0, 32, 'delivered', 0, 1, 1, 864919, NULL, false, NULL, '2026-12-23 02:44:04.280218+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce35-5a46-530e-73382ddc8039', 'gone', 0, 36, 'dead', 1, 1, 2, 156423, NULL, false, NULL, '2026-12-23 02:44:04.299992+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce35-5a46-530e-73382ddc8039', 'failing', 1, 35, 'pending', 1, 1, 2, 190196, NULL, false, '2094-07-16 08:50:14.95017+00', NULL, NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce05-880d-057b-ec25994d4e47', 'sink', 0, 19, 'delivered', 0, 1, 1, 148718, NULL, false, NULL, '2026-12-23 02:44:04.236433+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce0a-ee47-947d-12ef7316cd64', 'sink', 0, 20, 'delivered', 0, 1, 1, 314799, NULL, false, NULL, '2026-12-23 02:44:04.242161+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce0e-ed64-000c-fb967fc4936e', 'sink', 0, 21, 'delivered', 0, 1, 1, 703718, NULL, false, NULL, '2026-12-23 02:44:04.245704+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce10-837a-63b8-a766520fce98', 'sink', 0, 22, 'delivered', 0, 1, 1, 232075, NULL, false, NULL, '2026-12-23 02:44:04.24581+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce12-2796-6a4b-cd939e9b0cf3', 'sink', 0, 23, 'delivered', 0, 1, 1, 391353, NULL, false, NULL, '2026-12-23 02:44:04.247652+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce14-68cd-aa1e-9c2270c2e100', 'sink', 0, 24, 'delivered', 0, 1, 1, 991897, NULL, false, NULL, '2026-12-23 02:44:04.253425+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce16-5e69-dcd2-8818893e57b6', 'sink', 0, 25, 'delivered', 0, 1, 1, 168986, NULL, false, NULL, '2026-12-23 02:44:04.253789+00', NULL, NULL, DEFAULT);
INSERT INTO postern.deliveries VALUES ('01a2a0c8-ce20-a853-eb80-3cf754a4c084', 'sink', 0, 27, 'delivered', 0, 1, 1, 1453901, NULL, false, NULL, '2026-12-23 02:44:04.268465+00', NULL, NULL, DEFAULT);



INSERT INTO postern.events VALUES ('01a2a0c8-cd9e-571a-2db7-614dac822081', 'epithre', 'epithre', '\x62617463682e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '595e82d4', 1797993844, 0, '2026-12-23 02:44:04.126+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286570697468726529"}', 0, 417, '3d5ca53b-aac8-975b-509b-299d76a7f38f', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cda1-8f70-66c1-a5b99e3501e5', 'wavis', 'wavis', '\x636f6d707574655f636f6d706c657465', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '15b1b0d0', 1797993844, 0, '2026-12-23 02:44:04.129+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e7428776176697329"}', 0, 505, '3d5ca53b-aac8-975b-91f6-8452c19df3dd', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cdab-3b10-1d74-b0057b41b8c2', 'thunderbit', 'thunderbit', '\x62617463682e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '586a2e46', 1797993844, 0, '2026-12-23 02:44:04.139+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74287468756e64657262697429"}', 0, 412, '3d5ca53b-aac8-975b-795d-e66eb4da0c4c', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cdaf-8afb-f607-4a309a1a03dc', 'cerebrium', 'cerebrium', '\x66756e6374696f6e2e726573706f6e7365', '\x73616d706c65', '\x', '\x73616d706c65', 'bd6703ab', 1797993844, 0, '2026-12-23 02:44:04.143+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742863657265627269756d29"}', 0, 328, '3d5ca53b-aac8-975b-62c1-8ca2f2991214', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cdb4-e3af-3b24-f46c1a42c0f4', 'openai', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '3f6b1dc6', 1797993844, 0, '2026-12-23 02:44:04.148+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f70656e616929"}', 0, 310, '3d5ca53b-aac8-975b-3528-12c80506cfb3', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cdbc-4d21-8672-83343b2ca41e', 'standard', 'standard', '\x6f726465722e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', 'beb2cd19', 1797993844, 0, '2026-12-23 02:44:04.156+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74287374616e6461726429"}', 0, 380, '3d5ca53b-aac8-975b-8511-bf88186dd7a6', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cdc4-ab9e-eb2b-66f93ca4b0dd', 'anthropic', 'anthropic', '\x73657373696f6e2e7374617475735f69646c6564', '\x73616d706c65', '\x', '\x73616d706c65', '0fde4531', 1797993844, 0, '2026-12-23 02:44:04.164+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e7428616e7468726f70696329"}', 0, 416, '3d5ca53b-aac8-975b-b161-91973a1f1e4c', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cdcb-c17d-197c-fed715502bbf', 'github', 'github', '\x6973737565732e6f70656e6564', '\x73616d706c65', '\x', '\x73616d706c65', '4466868a', 1797993844, 170000000, '2026-12-23 02:44:04.171+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742867697468756229"}', 0, 319, '3d5ca53b-aac8-975b-301b-ac04f863f3cc', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cdcf-be49-a225-477000f7306d', 'gitlab', 'gitlab', '\x70757368', '\x73616d706c65', '\x', '\x73616d706c65', '72930f52', 1797993844, 175000000, '2026-12-23 02:44:04.175+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286769746c616229"}', 0, 331, '3d5ca53b-aac8-975b-84f4-c7c7b257103e', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cdde-d36a-8071-da11b24156a6', 'slack', 'slack', '\x6170705f6d656e74696f6e', '\x73616d706c65', '\x', '\x73616d706c65', '72fd574f', 1797993844, 0, '2026-12-23 02:44:04.19+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e7428736c61636b29"}', 0, 345, '3d5ca53b-aac8-975b-5004-bb1edd5852f3', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cde5-7433-1363-254f346d958a', 'shopify', 'shopify', '\x6f72646572732f70616964', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '69ee66ff', 1797993844, 197000000, '2026-12-23 02:44:04.197+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742873686f7069667929"}', 0, 298, '3d5ca53b-aac8-975b-f32b-23cb5388a933', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cde9-9693-6eae-139ba604799f', 'twilio', 'twilio', '\x756e6b6e6f776e', '\x73616d706c65', '\x', '\x73616d706c65', '9569e5b2', 1797993844, 201000000, '2026-12-23 02:44:04.201+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74287477696c696f29"}', 0, 265, '3d5ca53b-aac8-975b-dc61-f0326950aff4', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cded-926b-a5a3-3f1739d30f5e', 'zoom', 'zoom', '\x7265636f7264696e672e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x', 'cd34520f', 1797993844, 205000000, '2026-12-23 02:44:04.205+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74287a6f6f6d29"}', 0, 339, '1ebba6ce-c931-2b79-ebe2-d3ea83be95cd', 4421590609857910619, NULL);
INSERT INTO postern.events VALUES ('01a2a0c8-cdf0-258c-e1ad-34fb34904c4d', 'meta', 'meta', '\x70616765', '\x73616d706c65', '\x', '\x', '4367feaa', 1797993844, 0, '2026-12-23 02:44:04.208+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286d65746129"}', 0, 271, '5b9b198c-f152-fde3-9a15-624f93de4256', 4421590609857910619, NULL);
INSERT INTO postern.events VALUES ('01a2a0c8-cdf4-e878-b560-31cf5381b09d', 'paddle', 'paddle', '\x7472616e73616374696f6e2e636f6d706c65746564', '\x73616d706c65', '\x737563636565646564', '\x73616d706c65', '1e700840', 1797993844, 0, '2026-12-23 02:44:04.212+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e7428706164646c6529"}', 0, 328, '3d5ca53b-aac8-975b-187c-786a7210c7b5', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cdfc-c58f-a5e4-b9146db9ee52', 'linear', 'linear', '\x4973737565', '\x73616d706c65', '\x', '\x73616d706c65', '3389bdcf', 1797993844, 0, '2026-12-23 02:44:04.22+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286c696e65617229"}', 0, 354, '3d5ca53b-aac8-975b-814c-7bd9ab6759a6', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-cdfe-f417-8cfc-4e5c9a91ce49', 'elevenlabs', 'elevenlabs', '\x706f73745f63616c6c5f7472616e736372697074696f6e', '\x73616d706c65', '\x', '\x', '7a6f2a36', 1797993844, 0, '2026-12-23 02:44:04.222+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e7428656c6576656e6c61627329"}', 0, 311, '1a2c9ac1-5e52-328b-7a7f-044b9ce08532', 4421590609857910619, NULL);
INSERT INTO postern.events VALUES ('01a2a0c8-ce03-7ce1-81a3-e339cb766a18', 'hubspot', 'hubspot', '\x636f6e746163742e6372656174696f6e', '\x73616d706c65', '\x', '\x73616d706c65', '636ab041', 1797993844, 227000000, '2026-12-23 02:44:04.227+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742868756273706f7429"}', 0, 321, '3d5ca53b-aac8-975b-730d-fcfa5aaddae3', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-ce05-880d-057b-ec25994d4e47', 'square', 'square', '\x7061796d656e742e63726561746564', '\x73616d706c65', '\x', '\x73616d706c65', '9d271beb', 1797993844, 0, '2026-12-23 02:44:04.229+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742873717561726529"}', 0, 310, '3d5ca53b-aac8-975b-6313-0cb606e87486', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-ce0a-ee47-947d-12ef7316cd64', 'twitch', 'twitch', '\x73747265616d2e6f6e6c696e65', '\x73616d706c65', '\x', '\x73616d706c65', 'f288bb8a', 1797993844, 234000000, '2026-12-23 02:44:04.234+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742874776974636829"}', 0, 518, '3d5ca53b-aac8-975b-a88f-b26cd7aaacb1', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-ce0e-ed64-000c-fb967fc4936e', 'pagerduty', 'pagerduty', '\x696e636964656e742e747269676765726564', '\x73616d706c65', '\x', '\x73616d706c65', '16ca9434', 1797993844, 0, '2026-12-23 02:44:04.238+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742870616765726475747929"}', 0, 326, '3d5ca53b-aac8-975b-10e8-41b815fbd2f9', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-ce10-837a-63b8-a766520fce98', 'sentry', 'sentry', '\x69737375652e63726561746564', '\x73616d706c65', '\x', '\x73616d706c65', 'fa5d74b9', 1797993844, 240000000, '2026-12-23 02:44:04.24+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742873656e74727929"}', 0, 289, '3d5ca53b-aac8-975b-001a-71569e779354', 4421590609857910619, 4421590609857910619);
INSERT INTO postern.events VALUES ('01a2a0c8-ce12-2796-6a4b-cd939e9b0cf3', 'openai', 'openai', '\x7a6970706564', '\x', '\x', '\x7a6970706564', '3f6b1dc6', 1797993844, 242000000, '2026-12-23 02:44:04.242+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f70656e616929"}', 0, 239, '6f42ee95-3c9f-e860-2fd4-4795d7f55bb4', NULL, 8017232611407554657);
INSERT INTO postern.events VALUES ('01a2a0c8-ce14-68cd-aa1e-9c2270c2e100', 'openai', 'openai', '\x756e6b6e6f776e', '\x', '\x', '\x62696e617279', '3f6b1dc6', 1797993844, 244000000, '2026-12-23 02:44:04.244+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f70656e616929"}', 0, 199, '268576d5-0a74-2ae1-ae1c-779d45aed190', NULL, 2775755402719275745);
INSERT INTO postern.events VALUES ('01a2a0c8-ce16-5e69-dcd2-8818893e57b6', 'github', 'github', '\x6973737565732e636c6f736564', '\x', '\x', '\x666f726d', '4466868a', 1797993844, 246000000, '2026-12-23 02:44:04.246+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742867697468756229"}', 0, 280, '7fd1c816-3eb7-2933-0222-ba0acb09423c', NULL, 9210362710816401715);
INSERT INTO postern.events VALUES ('01a2a0c8-ce1b-0dd2-97bb-4d0006724c88', 'by-rule', 'openai', '\x756e6b6e6f776e', '\x', '\x', '\x72756c65', '48271421', 1797993844, 251000000, '2026-12-23 02:44:04.251+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742862792d72756c6529"}', 0, 218, '89d8e02c-5579-9e5c-242e-3bf9e0f655c7', NULL, -7376248567896297331);
INSERT INTO postern.events VALUES ('01a2a0c8-ce20-a853-eb80-3cf754a4c084', 'by-content', 'github', '\x6973737565732e6f70656e6564', '\x636f6e74656e74', '\x', '\x636f6e74656e74', 'a3348a94', 1797993844, 256000000, '2026-12-23 02:44:04.256+00', '{"\\x616c6c"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742862792d636f6e74656e7429"}', 0, 321, '3af87440-b837-bf37-4b3e-b9a71133525e', 6398890963284197993, 6398890963284197993);
INSERT INTO postern.events VALUES ('01a2a0c8-ce23-0e15-7082-d672c2c4178a', 'ordered', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x6669727374', '\x737563636565646564', '\x6669727374', '71004a88', 1797993844, 0, '2026-12-23 02:44:04.259+00', '{"\\x616c6c","\\x6f726465726564"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f72646572656429"}', 0, 307, 'a1af0302-31ca-2fd2-9b81-21c67107722e', -6796210004718637101, -6796210004718637101);
INSERT INTO postern.events VALUES ('01a2a0c8-ce29-52a5-276a-9b9253ec168a', 'ordered', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x7365636f6e64', '\x737563636565646564', '\x7365636f6e64', '71004a88', 1797993844, 0, '2026-12-23 02:44:04.265+00', '{"\\x616c6c","\\x6f726465726564"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f72646572656429"}', 0, 310, 'a94dd4d3-c2c6-d254-6972-5dbcaa4f18e1', -6247103102122012075, -6247103102122012075);
INSERT INTO postern.events VALUES ('01a2a0c8-ce35-5a46-530e-73382ddc8039', 'troubled', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x74726f75626c6564', '\x737563636565646564', '\x74726f75626c6564', '124bb2fb', 1797993844, 0, '2026-12-23 02:44:04.277+00', '{"\\x74726f75626c65"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e742874726f75626c656429"}', 1, 316, 'f493047a-d0d3-d6b1-ba6d-5b228d8834fe', -823309381342603599, -823309381342603599);
INSERT INTO postern.events VALUES ('01a2a0c8-ce30-b3e8-ca11-ac798ae827fa', 'ordered', 'openai', '\x726573706f6e73652e636f6d706c65746564', '\x7468697264', '\x737563636565646564', '\x7468697264', '71004a88', 1797993844, 0, '2026-12-23 02:44:04.272+00', '{"\\x616c6c","\\x6f726465726564"}', '{"\\x726f757465202262726f6b656e22","\\x696e76616c6964206f7065726174696f6e3a20696e74286f72646572656429"}', 0, 307, '656d3e8f-5442-38cd-5962-c6d80209045c', 7308566555607054541, 7308566555607054541);
INSERT INTO postern.events VALUES ('01a2a0c8-d180-a8ad-73fe-ae1ff65afc17', 'postern', 'postern', '\x616c61726d2e64656c69766572795f64656164', '\x676f6e65', '\x', '\x', '', 1797993845, 112000000, '2026-12-23 02:44:05.12+00', NULL, NULL, 0, 255, '53477005-e7fc-21d5-77b8-b9e0e0a9673b', -3370182387441023519, NULL);



INSERT INTO postern.horizons VALUES ('ancient', '2001-01-01 00:00:00+00');



INSERT INTO postern.leader VALUES ('', '-infinity');



INSERT INTO postern.rejections VALUES ('01a2a0c8-d18e-8d84-d0d2-d15d973c992a', '\x737472697065', '\x2f686f6f6b732f737472697065', '\x3132372e302e302e31', '\x696e76616c69645f7369676e6174757265', '\x77726f6e67207369676e61747572653a205374726970652d5369676e6174757265206d617463686573206e6f20736563726574', '2026-12-23 02:44:05.134579+00', '2026-12-23 02:44:05.134579+00', 1, '91a469dc-f3f4-9a7b-3b7f-54de696164fb', true, true, 149, 337, '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313439","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x5374726970652d5369676e6174757265","\\x743d313739373939333834352c76313d37386365363065613434633837326162613666613730646437623161646537666231326261303738373035623635653062343630363739623635653466643536","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226964223a2272656675736564222c226f626a656374223a226576656e74222c2263726561746564223a313739373939333834352c2274797065223a22696e766f6963652e70616964222c2264617461223a7b226f626a656374223a7b226964223a2272656675736564222c226f626a656374223a22696e766f696365222c22616d6f756e745f70616964223a343930307d7d7d', false, false);
INSERT INTO postern.rejections VALUES ('01a2a0c8-d18e-db82-f0d2-d15e5879598c', '\x746f6b656e', '\x2f686f6f6b732f746f6b656e', '\x3132372e302e302e31', '\x696e76616c69645f7369676e6174757265', '\x77726f6e67207369676e61747572653a2074686520717565727920706172616d65746572206b6579206d617463686573206e6f20736563726574', '2026-12-23 02:44:05.134899+00', '2026-12-23 02:44:05.134899+00', 1, '68f54387-5c2c-4b58-b6ef-3f08718eda8b', true, true, 2, 217, '{"\\x506f737465726e207365616c","\\x746f6b656e3d3064666330636666656638343839306236366430326466376232373230313063326230336564323734373333386432356264393030613831653161343462306426746f6b656e3d30646663306366666566383438393062363664303264663762323732303130633262303365643237343733333864323562643930306138316531613434623064","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x32","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b7d', false, false);



INSERT INTO postern.requests VALUES ('01a2a0c8-cd9e-571a-2db7-614dac822081', '{"\\x457069746872652d4576656e74","\\x62617463682e636f6d706c65746564","\\x457069746872652d5369676e6174757265","\\x743d313739373939333834342c76313d63316432633361323531323061646665396536636437643539393961386531333964336263326631373835333965626538326632626331636335383530373630","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x323030","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226576656e74223a2262617463682e636f6d706c65746564222c2263726561746564223a313739373939333834342c2264617461223a7b226964223a2273616d706c65222c22737461747573223a22636f6d706c65746564222c22656e64706f696e74223a222f76312f656d62656464696e6773222c22726571756573745f636f756e7473223a7b22746f74616c223a3235302c22636f6d706c65746564223a3235302c226661696c6564223a307d2c22746f74616c5f636f73745f696472223a383430307d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cda1-8f70-66c1-a5b99e3501e5', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d57617669732d44656c69766572792d4964","\\x73616d706c65","\\x582d57617669732d4576656e742d54797065","\\x636f6d707574655f636f6d706c657465","\\x582d57617669732d5369676e6174757265","\\x7368613235363d35343336613237313662623563636533663165613036373462386430643433633766323664393036323539643637313632373438336637343333323663386132","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x323636"}', '\x7b2264656c69766572795f6964223a2273616d706c65222c226576656e745f74797065223a22636f6d707574655f636f6d706c657465222c226163636f756e745f6964223a22616363745f73616d706c65222c2274696d657374616d70223a22323032362d31322d32335430323a34343a30345a222c2264617461223a7b226a6f625f6964223a2273616d706c65222c226f7065726174696f6e223a226d756c7469706c79222c22726573756c745f636970686572746578745f6964223a2263745f73616d706c65222c22636f6d707574655f74696d655f6d73223a3138342c22636f73745f6a7079223a332c226e6f6973655f6275646765745f72656d61696e696e67223a36317d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdab-3b10-1d74-b0057b41b8c2', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313838","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d576562686f6f6b2d4576656e74","\\x62617463682e636f6d706c65746564","\\x582d576562686f6f6b2d5369676e6174757265","\\x7368613235363d33466f5349686448343239622f2f3642666a4c446f5845736a4d724a504f4178432b4d39336c466c6141343d","\\x582d576562686f6f6b2d54696d657374616d70","\\x31373937393933383434313339","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226964223a2273616d706c65222c226a6f6254797065223a2262617463685f64697374696c6c222c22737461747573223a22434f4d504c45544544222c22746f74616c223a31322c22636f6d706c65746564223a31322c226661696c6564223a302c226372656469747355736564223a31322c22637265617465644174223a22323032362d31322d32335430323a34343a30345a222c22636f6d706c657465644174223a22323032362d31322d32335430323a34343a30345a227d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdaf-8afb-f607-4a309a1a03dc', '{"\\x582d43657265627269756d2d576562686f6f6b2d5369676e6174757265","\\x76312c62313135646664666637636339343335333932313165636662623833323630393861633231373161643735623836613732306562393262356137313531393230","\\x582d43657265627269756d2d576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x582d526571756573742d4964","\\x73616d706c65","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3834","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b2272756e5f6964223a2273616d706c65222c22726573756c74223a7b226c6162656c223a226865726f6e222c22636f6e666964656e6365223a302e39377d2c2272756e5f74696d655f6d73223a3431322e367d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdb4-e3af-3b24-f46c1a42c0f4', '{"\\x576562686f6f6b2d4964","\\x73616d706c65","\\x576562686f6f6b2d5369676e6174757265","\\x76312c6d4542726f6b4c483367325748705366302f7357774f667a57464275333843744349306f337579473171593d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313131","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226964223a226576745f73616d706c65222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739373939333834342c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdbc-4d21-8672-83343b2ca41e', '{"\\x537669782d54696d657374616d70","\\x31373937393933383434","\\x576562686f6f6b2d4964","\\x73616d706c65","\\x576562686f6f6b2d5369676e6174757265","\\x76312c4d375a4f437869326b7469314679364d7567366a694f324d527639447274354c715a384d494744503875773d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3834","\\x537669782d4964","\\x73616d706c65","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x537669782d5369676e6174757265","\\x76312c4d375a4f437869326b7469314679364d7567366a694f324d527639447274354c715a384d494744503875773d"}', '\x7b2274797065223a226f726465722e636f6d706c65746564222c2274696d657374616d70223a22323032362d31322d32335430323a34343a30345a222c2264617461223a7b226964223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdc4-ab9e-eb2b-66f93ca4b0dd', '{"\\x537669782d5369676e6174757265","\\x76312c424d7a796b73666f744b6d4e6b65304c30726a5648494e5a6347552f386a6a486d5a764b556855373667343d","\\x576562686f6f6b2d4964","\\x73616d706c65","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313139","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x537669782d4964","\\x73616d706c65","\\x537669782d54696d657374616d70","\\x31373937393933383434","\\x576562686f6f6b2d5369676e6174757265","\\x76312c424d7a796b73666f744b6d4e6b65304c30726a5648494e5a6347552f386a6a486d5a764b556855373667343d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b2274797065223a226576656e74222c226964223a2273616d706c65222c22637265617465645f6174223a22323032362d31322d32335430323a34343a30345a222c2264617461223a7b2274797065223a2273657373696f6e2e7374617475735f69646c6564222c226964223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdcb-c17d-197c-fed715502bbf', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d4769746875622d44656c6976657279","\\x73616d706c65","\\x582d4769746875622d4576656e74","\\x697373756573","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d30303131616663643430333135613961653433643161656132323665663739386466643136353266313836646632336233333831363739616237613961383636","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3935"}', '\x7b22616374696f6e223a226f70656e6564222c226973737565223a7b226e756d626572223a372c227469746c65223a22412073616d706c65227d2c227265706f7369746f7279223a7b2266756c6c5f6e616d65223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdcf-be49-a225-477000f7306d', '{"\\x576562686f6f6b2d4964","\\x73616d706c65","\\x436f6e74656e742d4c656e677468","\\x3839","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d5369676e6174757265","\\x76312c716636536a55476d5553467169656d753574577376316e3837363435467a4656612b4c5a626631765a65553d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x582d4769746c61622d4576656e74","\\x5075736820486f6f6b","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x4964656d706f74656e63792d4b6579","\\x73616d706c65"}', '\x7b226f626a6563745f6b696e64223a2270757368222c22726566223a22726566732f68656164732f6d61696e222c2270726f6a656374223a7b22706174685f776974685f6e616d657370616365223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdde-d36a-8071-da11b24156a6', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d536c61636b2d526571756573742d54696d657374616d70","\\x31373937393933383434","\\x582d536c61636b2d5369676e6174757265","\\x76303d65363933613765653461616163303566336538393234333636353033663131633531343766653866343563343866393830386134363239633466613266616264","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313334"}', '\x7b2274797065223a226576656e745f63616c6c6261636b222c226576656e745f6964223a2273616d706c65222c226576656e745f74696d65223a313739373939333834342c226576656e74223a7b2274797065223a226170705f6d656e74696f6e222c226368616e6e656c223a2273616d706c65222c2274657874223a2268656c6c6f227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cde5-7433-1363-254f346d958a', '{"\\x582d53686f706966792d576562686f6f6b2d4964","\\x73616d706c65","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3930","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d53686f706966792d486d61632d536861323536","\\x394849416152355964367344743342306a4768364331335442794a652b30504d4f682f48786a45514131413d","\\x582d53686f706966792d546f706963","\\x6f72646572732f70616964"}', '\x7b226964223a2273616d706c65222c22637265617465645f6174223a22323032362d31322d32335430323a34343a30345a222c22746f74616c5f7072696365223a2234392e3030222c2263757272656e6379223a22455552227d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cde9-9693-6eae-139ba604799f', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f782d7777772d666f726d2d75726c656e636f646564","\\x492d5477696c696f2d4964656d706f74656e63792d546f6b656e","\\x73616d706c65","\\x582d5477696c696f2d5369676e6174757265","\\x4b706445716b6d7255696e4733417133476833754c4452315657513d","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3739"}', '\x4d6573736167655369643d73616d706c65264d6573736167655374617475733d64656c6976657265642646726f6d3d253242313530303535353030303626546f3d2532423135303035353530303031', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cded-926b-a5a3-3f1739d30f5e', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313334","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d5a6d2d526571756573742d54696d657374616d70","\\x31373937393933383434","\\x582d5a6d2d5369676e6174757265","\\x76303d31303039313031663737626235646265376237373535646661616630356237393339313464653434656562383763313436366361626537616465363866646536","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226576656e74223a227265636f7264696e672e636f6d706c65746564222c226576656e745f7473223a313739373939333834343230352c227061796c6f6164223a7b226163636f756e745f6964223a2273616d706c65222c226f626a656374223a7b226964223a2273616d706c65222c22746f706963223a22506c616e6e696e67227d7d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdf0-258c-e1ad-34fb34904c4d', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3930","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d39323966336633623532376536626230336530343362356166383435303863366233393033383434663661306461663639626261626534333039336231333038"}', '\x7b226f626a656374223a2270616765222c22656e747279223a5b7b226964223a2273616d706c65222c2274696d65223a313739373939333834342c226368616e676573223a5b7b226669656c64223a2266656564227d5d7d5d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdf4-e878-b560-31cf5381b09d', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x506164646c652d5369676e6174757265","\\x74733d313739373939333834343b68313d63623362663033366539346263356434646362356164633066653065393364636535356362326165386634323535326535316139613838353763353562663635","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313339"}', '\x7b226576656e745f6964223a2273616d706c65222c226576656e745f74797065223a227472616e73616374696f6e2e636f6d706c65746564222c226f636375727265645f6174223a22323032362d31322d32335430323a34343a30345a222c2264617461223a7b226964223a2273616d706c65222c22737461747573223a22636f6d706c65746564227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdfc-c58f-a5e4-b9146db9ee52', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313434","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x4c696e6561722d44656c6976657279","\\x73616d706c65","\\x4c696e6561722d4576656e74","\\x4973737565","\\x4c696e6561722d5369676e6174757265","\\x66613030633834643061646466646436666365646264326363623165643537616634633832616638633663326465386463373164336237633130333935653164"}', '\x7b22616374696f6e223a22637265617465222c2274797065223a224973737565222c22637265617465644174223a22323032362d31322d32335430323a34343a30345a222c2264617461223a7b226964223a2273616d706c65222c227469746c65223a22412073616d706c65227d2c22776562686f6f6b54696d657374616d70223a313739373939333834343232307d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-cdfe-f417-8cfc-4e5c9a91ce49', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313139","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x456c6576656e6c6162732d5369676e6174757265","\\x743d313739373939333834342c76303d30613734396438396531333561636136323530626530633138333832306563653835376561303439366432633762663438633662363738336661636266663739","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b2274797065223a22706f73745f63616c6c5f7472616e736372697074696f6e222c226576656e745f74696d657374616d70223a313739373939333834342c2264617461223a7b226167656e745f6964223a2273616d706c65222c22636f6e766572736174696f6e5f6964223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce03-7ce1-81a3-e339cb766a18', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313235","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d48756273706f742d526571756573742d54696d657374616d70","\\x31373937393933383434323237","\\x582d48756273706f742d5369676e61747572652d5633","\\x4b3773593635744e7670475130734c6b62734a6f334b7a4570536e755446724d78717a627338754e7647453d"}', '\x7b226576656e744964223a2273616d706c65222c22737562736372697074696f6e54797065223a22636f6e746163742e6372656174696f6e222c226f626a6563744964223a2273616d706c65222c226f636375727265644174223a313739373939333834343232372c22617474656d70744e756d626572223a307d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce05-880d-057b-ec25994d4e47', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313435","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d5371756172652d486d61637368613235362d5369676e6174757265","\\x514c746f39516c41666e6a61623977476974624d4e31576d50367a6650536139786c7a394b374f48366c6f3d"}', '\x7b226d65726368616e745f6964223a2273616d706c65222c2274797065223a227061796d656e742e63726561746564222c226576656e745f6964223a2273616d706c65222c22637265617465645f6174223a22323032362d31322d32335430323a34343a30345a222c2264617461223a7b2274797065223a227061796d656e74222c226964223a2273616d706c65227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce0a-ee47-947d-12ef7316cd64', '{"\\x436f6e74656e742d4c656e677468","\\x313531","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x5477697463682d4576656e747375622d4d6573736167652d54696d657374616d70","\\x323032362d31322d32335430323a34343a30345a","\\x5477697463682d4576656e747375622d4d6573736167652d54797065","\\x6e6f74696669636174696f6e","\\x5477697463682d4576656e747375622d537562736372697074696f6e2d54797065","\\x73747265616d2e6f6e6c696e65","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x5477697463682d4576656e747375622d4d6573736167652d4964","\\x73616d706c65","\\x5477697463682d4576656e747375622d4d6573736167652d5369676e6174757265","\\x7368613235363d62383134366434356630313962313639633535336161343865373533373561326132343634306665393939613665393136356534616531636336323561366466"}', '\x7b22737562736372697074696f6e223a7b226964223a2273616d706c65222c2274797065223a2273747265616d2e6f6e6c696e65222c22737461747573223a22656e61626c6564227d2c226576656e74223a7b2262726f61646361737465725f757365725f6964223a2273616d706c65222c22737461727465645f6174223a22323032362d31322d32335430323a34343a30345a227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce0e-ed64-000c-fb967fc4936e', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313436","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d5061676572647574792d5369676e6174757265","\\x76313d38323665616531333232363563636162353962363464643531666636323130323261346366323035656162633038633730633637303532303566343638643432","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7b226576656e74223a7b226964223a2273616d706c65222c226576656e745f74797065223a22696e636964656e742e747269676765726564222c227265736f757263655f74797065223a22696e636964656e74222c226f636375727265645f6174223a22323032362d31322d32335430323a34343a30345a222c2264617461223a7b226964223a2273616d706c65227d7d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce10-837a-63b8-a766520fce98', '{"\\x526571756573742d4964","\\x73616d706c65","\\x53656e7472792d486f6f6b2d5265736f75726365","\\x6973737565","\\x53656e7472792d486f6f6b2d5369676e6174757265","\\x66636135323937353630633638626438303564316636373235623764653434303065396633623830323861363431336238306436653133353365396136313362","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3732","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b22616374696f6e223a2263726561746564222c2264617461223a7b226973737565223a7b226964223a2273616d706c65222c227469746c65223a22412073616d706c65227d7d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce12-2796-6a4b-cd939e9b0cf3', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3431","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x7a6970706564","\\x576562686f6f6b2d5369676e6174757265","\\x76312c65634a4b304c454a71484e6545376e31556a58336463526459455a354d4e634a43354e337178693470566f3d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x1f8b08000000000000ffaa562aa92c4855b252aaca2c28484d51aa05040000ffff52291a5c11000000', true, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce14-68cd-aa1e-9c2270c2e100', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x32","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x62696e617279","\\x576562686f6f6b2d5369676e6174757265","\\x76312c3254517130302b4e70364133316b3259326a644b68492b372b6a326f6250796977556156784f6f6f726c773d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x00ff', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce16-5e69-dcd2-8818893e57b6', '{"\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3431","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f782d7777772d666f726d2d75726c656e636f646564","\\x582d4769746875622d44656c6976657279","\\x666f726d","\\x582d4769746875622d4576656e74","\\x697373756573","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d37653434633836353336373835346430326438306136636366343839346335633337623966376233383861393934313666363639643262363536353934313962","\\x4163636570742d456e636f64696e67","\\x677a6970"}', '\x7061796c6f61643d253742253232616374696f6e253232253341253232636c6f736564253232253744', false, true);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce20-a853-eb80-3cf754a4c084', '{"\\x582d4769746875622d4576656e74","\\x697373756573","\\x582d4875622d5369676e61747572652d323536","\\x7368613235363d66356231613662346135313837643663356164356661316439623663393362616230643062356466613533316631613863343031336530336432396132643633","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3936","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x582d4769746875622d44656c6976657279","\\x636f6e74656e74"}', '\x7b22616374696f6e223a226f70656e6564222c226973737565223a7b226e756d626572223a372c227469746c65223a22412073616d706c65227d2c227265706f7369746f7279223a7b2266756c6c5f6e616d65223a22636f6e74656e74227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce1b-0dd2-97bb-4d0006724c88', '{"\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x3232","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x72756c65","\\x576562686f6f6b2d5369676e6174757265","\\x76312c5848475a3677597855707967513831446a70675244317a384137527038716c4b555133644a416176642b493d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434"}', '\x7b226e223a393030373139393235343734303939337d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce23-0e15-7082-d672c2c4178a', '{"\\x436f6e74656e742d4c656e677468","\\x313039","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x6669727374","\\x576562686f6f6b2d5369676e6174757265","\\x76312c75346448325769676e732b6b53473042683644763546697a47424575446a69506b4776576c5a31594f66453d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31"}', '\x7b226964223a226576745f6669727374222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739373939333834342c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a226669727374227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce30-b3e8-ca11-ac798ae827fa', '{"\\x576562686f6f6b2d4964","\\x7468697264","\\x576562686f6f6b2d5369676e6174757265","\\x76312c6733494b774f5a522b3269396970794749626638386e3465767276547465714e36626f3755536f4a4154493d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313039","\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226964223a226576745f7468697264222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739373939333834342c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a227468697264227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce29-52a5-276a-9b9253ec168a', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x7365636f6e64","\\x576562686f6f6b2d5369676e6174757265","\\x76312c7a6e3839746b674d7574574e6c4d59304f4c6638362b692f766f792b39416c59474f3376564145486338593d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313131"}', '\x7b226964223a226576745f7365636f6e64222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739373939333834342c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a227365636f6e64227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-ce35-5a46-530e-73382ddc8039', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e","\\x576562686f6f6b2d4964","\\x74726f75626c6564","\\x576562686f6f6b2d5369676e6174757265","\\x76312c7a475043734b505851706b6772316e726f75646e72414352376d424a6d76532f6b4b4b5a413156397958303d","\\x576562686f6f6b2d54696d657374616d70","\\x31373937393933383434","\\x4163636570742d456e636f64696e67","\\x677a6970","\\x557365722d4167656e74","\\x476f2d687474702d636c69656e742f312e31","\\x436f6e74656e742d4c656e677468","\\x313135"}', '\x7b226964223a226576745f74726f75626c6564222c226f626a656374223a226576656e74222c22637265617465645f6174223a313739373939333834342c2274797065223a22726573706f6e73652e636f6d706c65746564222c2264617461223a7b226964223a2274726f75626c6564227d7d', false, false);
INSERT INTO postern.requests VALUES ('01a2a0c8-d180-a8ad-73fe-ae1ff65afc17', '{"\\x436f6e74656e742d54797065","\\x6170706c69636174696f6e2f6a736f6e"}', '\x7b226d657373616765223a22322064656c6976657269657320746f20676f6e6520646965643b20746865206c61737420617474656d707420676f7420737461747573203431302e204d656e64207468652063617573652c207468656e2072756e3a20706f737465726e207265706c6179202d2d74617267657420676f6e65202d2d7374617475732064656164222c22746172676574223a22676f6e65222c22636f756e74223a322c226576656e74223a226576745f30314d414743484b484e4239333536334b4b3730505853303153222c227374617475735f636f6465223a3431307d', false, false);



INSERT INTO postern.schema_version VALUES (1);



INSERT INTO postern.secret_uses VALUES ('anthropic', '0fde4531', 1, '2026-12-23 02:44:04.164+00');
INSERT INTO postern.secret_uses VALUES ('by-content', 'a3348a94', 1, '2026-12-23 02:44:04.256+00');
INSERT INTO postern.secret_uses VALUES ('by-rule', '48271421', 1, '2026-12-23 02:44:04.251+00');
INSERT INTO postern.secret_uses VALUES ('cerebrium', 'bd6703ab', 1, '2026-12-23 02:44:04.143+00');
INSERT INTO postern.secret_uses VALUES ('elevenlabs', '7a6f2a36', 1, '2026-12-23 02:44:04.222+00');
INSERT INTO postern.secret_uses VALUES ('epithre', '595e82d4', 1, '2026-12-23 02:44:04.126+00');
INSERT INTO postern.secret_uses VALUES ('github', '4466868a', 2, '2026-12-23 02:44:04.246+00');
INSERT INTO postern.secret_uses VALUES ('gitlab', '72930f52', 1, '2026-12-23 02:44:04.175+00');
INSERT INTO postern.secret_uses VALUES ('hubspot', '636ab041', 1, '2026-12-23 02:44:04.227+00');
INSERT INTO postern.secret_uses VALUES ('linear', '3389bdcf', 1, '2026-12-23 02:44:04.22+00');
INSERT INTO postern.secret_uses VALUES ('meta', '4367feaa', 1, '2026-12-23 02:44:04.208+00');
INSERT INTO postern.secret_uses VALUES ('openai', '3f6b1dc6', 3, '2026-12-23 02:44:04.244+00');
INSERT INTO postern.secret_uses VALUES ('ordered', '71004a88', 3, '2026-12-23 02:44:04.272+00');
INSERT INTO postern.secret_uses VALUES ('paddle', '1e700840', 1, '2026-12-23 02:44:04.212+00');
INSERT INTO postern.secret_uses VALUES ('pagerduty', '16ca9434', 1, '2026-12-23 02:44:04.238+00');
INSERT INTO postern.secret_uses VALUES ('sentry', 'fa5d74b9', 1, '2026-12-23 02:44:04.24+00');
INSERT INTO postern.secret_uses VALUES ('shopify', '69ee66ff', 1, '2026-12-23 02:44:04.197+00');
INSERT INTO postern.secret_uses VALUES ('slack', '72fd574f', 1, '2026-12-23 02:44:04.19+00');
INSERT INTO postern.secret_uses VALUES ('square', '9d271beb', 1, '2026-12-23 02:44:04.229+00');
INSERT INTO postern.secret_uses VALUES ('standard', 'beb2cd19', 1, '2026-12-23 02:44:04.156+00');
INSERT INTO postern.secret_uses VALUES ('thunderbit', '586a2e46', 1, '2026-12-23 02:44:04.139+00');
INSERT INTO postern.secret_uses VALUES ('troubled', '124bb2fb', 1, '2026-12-23 02:44:04.277+00');
INSERT INTO postern.secret_uses VALUES ('twilio', '9569e5b2', 1, '2026-12-23 02:44:04.201+00');
INSERT INTO postern.secret_uses VALUES ('twitch', 'f288bb8a', 1, '2026-12-23 02:44:04.234+00');
INSERT INTO postern.secret_uses VALUES ('wavis', '15b1b0d0', 1, '2026-12-23 02:44:04.129+00');
INSERT INTO postern.secret_uses VALUES ('zoom', 'cd34520f', 1, '2026-12-23 02:44:04.205+00');



INSERT INTO postern.tallies VALUES ('held', 18, 1, 0);
INSERT INTO postern.tallies VALUES ('sink', 18, -9, 0);
INSERT INTO postern.tallies VALUES ('held', 21, 2, 0);
INSERT INTO postern.tallies VALUES ('sink', 21, 6, 0);
INSERT INTO postern.tallies VALUES ('sink', 17, -1, 0);
INSERT INTO postern.tallies VALUES ('failing', 18, 1, 0);
INSERT INTO postern.tallies VALUES ('sink', 20, 4, 0);
INSERT INTO postern.tallies VALUES ('gone', 18, 0, 1);
INSERT INTO postern.tallies VALUES ('gone', 21, 1, -1);
INSERT INTO postern.tallies VALUES ('gone', 20, -1, 1);



INSERT INTO postern.targets VALUES ('held', true, NULL);
INSERT INTO postern.targets VALUES ('sink', false, NULL);



INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'anthropic', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'by-content', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'by-rule', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'cerebrium', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'elevenlabs', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'epithre', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'github', 2, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'gitlab', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'hubspot', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'linear', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'meta', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'openai', 3, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'ordered', 3, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'paddle', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'pagerduty', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'sentry', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'shopify', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'slack', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'square', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'standard', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'thunderbit', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'troubled', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'twilio', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'twitch', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'wavis', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'zoom', 1, 0, 0);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'stripe', 0, 0, 1);
INSERT INTO postern.traffic VALUES ('2026-12-23 02:44:00+00', 'token', 0, 0, 1);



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




